import type { Session } from '../../api/client.ts';
import { messageIn, type Reply, refusal } from '../../api/reply.ts';
import { nameOf } from '../../api/url.ts';
import { expectNoFailure } from '../../api/verdict.ts';
import { Failure } from '../../diagnostic.ts';
import { hideMisplaced } from '../../secrets.ts';
import { type Fields, type Value, valueAt } from '../../values/value.ts';
import { shownId } from '../ids/shown.ts';
import { findObject, idIn, type Lookup, objectContent, resembles } from './answer.ts';
import { isMarkedDeleted } from './deletion-mark.ts';
import { emptyMeansGone, isEmptyAnswer } from './empty-answer.ts';
import { saysGone, showsGone } from './gone.ts';
import { listedObjects } from './listed.ts';

export interface Reading {
  json: Value;
  reply: Reply;
}

/** The object as the API has it, or undefined when it is surely gone. Anything less sure throws. */
export async function fetchObject(session: Session, lookup: Lookup, values: Fields): Promise<Reading | undefined> {
  const { read, gone, infersGone } = lookup;
  const reply = await session.send(read, values, { repeatable: true });
  // A 404 for a whole list says that its parent is gone, and nothing when it has none.
  if (!read.paging || read.pathAttributes.length > 0) {
    if (await saysGone(session, lookup, values, reply)) return undefined;
    if (reply.status === 404 && !reply.redirected) throw refusal(nameOf(read), reply, UNSURE_404);
  }
  session.expectSuccess(read, reply);
  const json = read.paging
    ? await findInList(session, lookup, values, reply)
    : await objectIn(session, lookup, values, reply);
  return json === undefined || showsGone(gone, json) || (infersGone && isMarkedDeleted(lookup, json))
    ? undefined
    : { json, reply };
}

const UNSURE_404 =
  '\n\nThat may be the answer of a proxy or a wrong endpoint, so the object is not taken to be gone. If it is gone, run "terraform state rm" with its address. If the API itself answers so, the provider\'s authors can write "gone: { status: [404] }" in the config file.';

function notTheObject({ read, type }: Lookup, reply: Reply, advice = ''): Failure {
  hideMisplaced(type, reply.json);
  return new Failure(
    `${nameOf(read)} did not answer with the object`,
    `It answered ${reply.status}. ${messageIn(reply)}${advice}`,
  );
}

function pickFrom(list: Value[], lookup: Lookup, values: Fields, reply: Reply, fallback?: Value): Value | undefined {
  const ids = list.map((item) => idIn(item, lookup.identifier?.path));
  const json =
    list[ids.findIndex((id) => [id, shownId(lookup.identifier, id)].includes(String(values.id)))] ?? fallback;
  const isReadable =
    json === undefined ? list.length === 0 || ids.some((id) => id !== undefined) : resembles(lookup, json);
  if (!isReadable) throw notTheObject(lookup, reply);
  return json;
}

async function findInList(session: Session, lookup: Lookup, values: Fields, first: Reply): Promise<Value | undefined> {
  return pickFrom(await listedObjects(session, lookup, lookup.read, values, first), lookup, values, first);
}

async function objectIn(session: Session, lookup: Lookup, values: Fields, reply: Reply): Promise<Value | undefined> {
  const { read, gone, identifier, infersGone } = lookup;
  const json = findObject(lookup, read, reply.json, values.id);
  // The sign that the config names may be part of an error, such as its code.
  if (gone?.value?.equals && (showsGone(gone, json) || (json === undefined && showsGone(gone, reply.json))))
    return undefined;
  expectNoFailure(read, reply, objectContent(lookup, read, reply.json));
  const list = read.envelope?.at(-1) === 0 ? valueAt(reply.json, read.envelope.slice(0, -1)) : undefined;
  if (Array.isArray(list)) return pickFrom(list, lookup, values, reply, list[0]);
  const isObject = json !== undefined && resembles(lookup, json);
  if (!isEmptyAnswer(lookup, values, reply)) {
    if (isObject) return json;
    throw notTheObject(lookup, reply);
  }
  if (showsGone(gone, json) && !reply.redirected) return undefined;
  // An object that does not show its id may well be empty.
  if (isObject && identifier?.path === undefined) return json;
  if (infersGone && (await emptyMeansGone(session, lookup, values, reply))) return undefined;
  if (isObject) return json;
  const advice = `\n\nIf an empty answer means that it is gone, the provider's authors can write "gone: { property: ${identifier?.path?.join('.') ?? 'id'} }" in the config file.`;
  throw notTheObject(lookup, reply, advice);
}
