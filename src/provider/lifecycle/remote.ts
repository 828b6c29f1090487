import type { Gone, Identifier, ObjectType, Operation } from '../../model/index.ts';
import type { Session } from '../api/client.ts';
import { readAllPages } from '../api/paging.ts';
import { isHtml, messageIn, type Reply } from '../api/reply.ts';
import { nameOf } from '../api/url.ts';
import { Failure } from '../diagnostic.ts';
import { type Fields, fieldOf, isBlank, isFields, isScalar, type Value, valueAt } from '../values/value.ts';

/** How to find one object, of a resource or of a data source. */
export interface Lookup {
  read: Operation;
  type: ObjectType;
  identifier?: Identifier;
  gone?: Gone;
}

export function idIn(json: Value | undefined, path: Identifier['path']): string | undefined {
  const id = path && valueAt(json, path);
  return isScalar(id) && id !== '' && typeof id !== 'boolean' ? String(id) : undefined;
}

/** The object in an answer. One that comes without the envelope that the spec promised is taken as it is. */
export function unwrap({ envelope = [] }: Operation, json: Value | undefined): Value | undefined {
  return (
    valueAt(json, envelope) ?? (isFields(json) && fieldOf(json, String(envelope[0])) === undefined ? json : undefined)
  );
}

export function showsGone(gone: Gone | undefined, json: Value | undefined): boolean {
  if (!gone?.value) return false;
  const value = valueAt(json, gone.value.path);
  const { equals } = gone.value;
  return equals ? isScalar(value) && equals.some((other) => String(other) === String(value)) : isBlank(value);
}

/** Whether a status is a sure sign that the object does not exist. */
export async function saysGone(
  session: Session,
  { read, gone }: Lookup,
  values: Fields,
  reply: Reply,
): Promise<boolean> {
  if (reply.redirected) return false;
  if (gone?.statuses?.includes(reply.status)) return true;
  if (reply.status !== 404 && reply.status !== 410) return false;
  if (!isHtml(reply)) return true;
  // A gateway, or a wrong endpoint, answers such a page for every path. The API would know the collection.
  const collection = reply.url.replace(/\?.*/s, '').replace(/\/[^/]+(\/?)$/, '$1');
  const { status } = await session.send(read, values, { url: collection });
  return status !== 404 && status !== 410 && status < 500;
}

/** The object as the API has it, or undefined when it is surely gone. Anything less sure throws. */
export async function fetchObject(session: Session, lookup: Lookup, values: Fields): Promise<Value | undefined> {
  const { read, identifier, gone } = lookup;
  const reply = await session.send(read, values, { repeatable: true });
  // A 404 for a whole list says that its parent is gone, and nothing when it has none.
  const canBeGone = !read.paging || read.pathAttributes.length > 0;
  if (canBeGone && (await saysGone(session, lookup, values, reply))) return undefined;
  session.expectSuccess(read, reply);
  const isWanted = (item: Value): boolean => idIn(item, identifier?.path) === String(values.id);
  const list = read.paging
    ? await readAllPages(session, read, values, reply)
    : read.envelope?.at(-1) === 0
      ? valueAt(reply.json, read.envelope.slice(0, -1))
      : undefined;
  const json = Array.isArray(list)
    ? (list.find(isWanted) ?? (read.paging ? undefined : list[0]))
    : unwrap(read, reply.json);
  if (Array.isArray(list) && json === undefined) {
    const isReadable = list.length === 0 || list.some((item) => idIn(item, identifier?.path) !== undefined);
    if (isReadable) return undefined;
  }
  if (json === undefined || !resembles(lookup, json))
    throw new Failure(
      `${nameOf(read)} did not answer with the object`,
      `It answered ${reply.status}. ${messageIn(reply)}`,
    );
  return showsGone(gone, json) ? undefined : json;
}

/** Tells the object from an error or another page that came with a 200. */
function resembles({ type, identifier, gone }: Lookup, json: Value): boolean {
  if (json === null) return false;
  const returned = type.attributes.filter(
    ({ role, unreturned }) => role !== 'parameter' && role !== 'timeouts' && !unreturned,
  );
  if (returned.some(({ role }) => role === 'body') || returned.length === 0) return true;
  if (!isFields(json)) return false;
  if (Object.keys(json).length === 0)
    return identifier?.path === undefined || (gone?.value !== undefined && gone.value.equals === undefined);
  const known = returned.filter(({ key, role }) => role === 'variant' || fieldOf(json, key) !== undefined);
  const speaksOfError = ['error', 'errors'].some(
    (key) => !isBlank(fieldOf(json, key)) && !returned.some((attribute) => attribute.key === key),
  );
  return known.length > 0 && !(speaksOfError && idIn(json, identifier?.path) === undefined);
}
