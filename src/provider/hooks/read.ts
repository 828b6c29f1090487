import type { Reply } from '../api/reply.ts';
import { isLocal } from '../reconcile/attributes.ts';
import { findObject, resembles } from '../remote/reading/answer.ts';
import type { Reader, RemoteObject, Sight } from '../remote/remote-object.ts';
import { hideSensitive } from '../secrets.ts';
import { toApi } from '../values/to-api.ts';
import { entriesOf, type Fields, isFields, isScalar, type Value } from '../values/value.ts';
import { resourceContext } from './api.ts';
import type { Hook } from './hook.ts';
import { Invocation } from './invocation.ts';
import { changesIn, isRecord, kindOf, Misfit, plainObject } from './plain.ts';

interface Found {
  json: Value;
  fields: Fields;
}

/** Only `null` says that the object is gone, and what a hook leaves out of its result is as the API has it. */
function sightOf(
  result: unknown,
  found: Found | null | undefined,
  { subject: { type } }: RemoteObject,
): Sight | undefined {
  if (result === null || (result === undefined && found === null)) return undefined;
  if (result === undefined && found) return { json: found.json, shown: {} };
  if (!isRecord(result)) throw new Misfit(`the result is ${kindOf(result)}. Return the object, or null if it is gone`);
  const given = Object.fromEntries(entriesOf(changesIn(type, result, found?.fields ?? {})));
  // A hook that adds to what `next` gave has not found an object that is gone.
  if (found === null && !isScalar(given.id)) return undefined;
  if (!found && Object.keys(given).length === 0 && Object.keys(result).length > 0)
    throw new Misfit('the result has none of the attributes. Take the object out of its wrapper');
  hideSensitive(type, given);
  const { id: _, ...shown } = given;
  if (!found) return { json: toApi(type, given, 'answer') ?? {}, shown };
  // A write sends arguments back as the API holds them. A wait goes by the hook's status.
  const computed = toApi(
    { ...type, attributes: type.attributes.filter(({ mode }) => mode === 'computed') },
    shown,
    'answer',
  );
  return { json: isFields(found.json) && isFields(computed) ? { ...found.json, ...computed } : found.json, shown };
}

/** A hook that makes the resource's own read has the version token, and the properties that an update must send back. */
function withAnswer({ json, shown }: Sight, reply: Reply, { lookup }: RemoteObject): Sight {
  const answered = lookup.read.paging ? undefined : findObject(lookup, lookup.read, reply.json);
  const isObject = isFields(answered) && isFields(json) && resembles(lookup, answered);
  return { json: isObject ? { ...answered, ...json } : json, shown, reply };
}

/** Puts the `read` hook around every read of an object. */
export function readerWith(hook: Hook): Reader {
  return async (remote, id, fetchOwn) => {
    const {
      subject: { type, resource },
      session: { deadline },
    } = remote;
    const parts = resource.steps.create.filter((step) => step.kind === 'part');
    const invocation = new Invocation<Found | null>(hook, deadline);
    const local = type.attributes.filter(isLocal).map(({ name }) => [name, remote.address[name]]);
    const find = async (): Promise<Found | null> => {
      const own = await fetchOwn();
      if (own === undefined) return null;
      for (const part of parts)
        await remote.readPart(part, id).catch((thrown: unknown) => {
          // While a write is waited on they may not be there yet, and its last steps read them again.
          if (remote.isRefreshing) throw thrown;
        });
      const json = remote.completed(own);
      return { json, fields: { ...Object.fromEntries(local), ...remote.decode(json, remote.address), id } };
    };
    const next = (): Promise<unknown> =>
      invocation.infer(find).then((found) => found && plainObject(type, found.fields));
    const prior = plainObject(type, { ...remote.address, id });
    const result = await invocation.run({ ...resourceContext(invocation, remote.at(id)), prior }, next);
    // A hook that catches the timeout has learnt nothing.
    deadline.check();
    const { inferred, deeds } = invocation;
    if (inferred?.status === 'rejected' && result === undefined) throw inferred.reason;
    const found = inferred?.status === 'fulfilled' ? inferred.value : undefined;
    const sight = hook.judging(() => sightOf(result, found, remote));
    return sight && !found && deeds.ownRead ? withAnswer(sight, deeds.ownRead, remote) : sight;
  };
}
