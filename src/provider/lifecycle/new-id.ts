import type { Operation, Resource } from '../../model/index.ts';
import { percentDecoded } from '../../text.ts';
import { headerOf, type Reply } from '../api/reply.ts';
import { idInUrl } from '../api/url.ts';
import { childrenOf, entriesOf, type Fields, isFields, isScalar, type Value } from '../values/value.ts';
import { idIn, unwrap } from './remote.ts';

function linkedId(reply: Reply, read: Operation): string | undefined {
  const links = [headerOf(reply, 'location'), headerOf(reply, 'content-location')];
  return links.map((link) => link && idInUrl(link, read)).find(Boolean) || undefined;
}

/** The id in a link to an object of this kind, anywhere in an answer. */
function idLinkedIn(json: Value | undefined, read: Operation): string | undefined {
  if (typeof json === 'string') return json.includes('/') ? idInUrl(json, read) : undefined;
  return childrenOf(json)
    .map((child) => idLinkedIn(child, read))
    .find(Boolean);
}

/** Whether the id is in the path that creates the object, and so is the user's choice. */
export function hasChosenId({ operations: { create }, identifier }: Resource): boolean {
  return identifier !== undefined && create.pathAttributes.includes(identifier.attribute ?? 'id');
}

/** The id that the answer to a write gives, in the places where the spec says or implies that it is. */
export function answeredId(
  { identifier, operations }: Resource,
  operation: Operation,
  reply: Reply,
): string | undefined {
  const isCreate = operation.method === operations.create.method && operation.path === operations.create.path;
  const declared = isCreate ? idIn(reply.json, identifier?.createdPath) : undefined;
  return declared ?? idIn(unwrap(operation, reply.json), identifier?.path) ?? linkedId(reply, operations.read);
}

/** The id of an object that was just created. `sent` is the request's JSON. */
export function createdId(
  resource: Resource,
  planned: Fields,
  sent: Value | undefined,
  reply: Reply,
  taskUrl: string | undefined,
): string | undefined {
  const { name, identifier, operations } = resource;
  if (!identifier) return name;
  if (hasChosenId(resource)) return idIn(planned, [identifier.attribute ?? 'id']);
  const answered = answeredId(resource, operations.create, reply);
  const known = idIn(sent, identifier.path);
  if (taskUrl !== undefined) return answered === undefined || namesTask(answered, taskUrl) ? known : answered;
  return answered ?? known ?? undeclaredId(resource, reply);
}

/** The body of a 202 may describe the task, whose id is then the one in the task's URL. */
function namesTask(id: string, taskUrl: string): boolean {
  const { pathname, searchParams } = new URL(taskUrl);
  return [...pathname.split('/').map(percentDecoded), ...searchParams.values()].includes(id);
}

/** Losing the object is worse than a guess, which the read that follows will check. */
function undeclaredId({ identifier, operations: { read } }: Resource, reply: Reply): string | undefined {
  const { json, text } = reply;
  const parameter = [...read.path.matchAll(/\{([^}]*)\}/g)][read.pathAttributes.lastIndexOf('id')]?.[1];
  const squeezed = (key: string): string => key.toLowerCase().replace(/[^a-z0-9]/g, '');
  const wanted = [parameter, identifier?.path?.at(-1), 'id', 'uuid'].flatMap((key) =>
    key === undefined ? [] : squeezed(String(key)),
  );
  const holders = [json, ...childrenOf(json)].filter(isFields);
  const members = holders.flatMap(entriesOf);
  const named = wanted
    .map((key) => members.find(([other, value]) => squeezed(other) === key && isScalar(value))?.[1])
    .find((value) => value !== undefined);
  const idLike = members.filter(
    ([key, value]) => /(_id|Id|ID)$/.test(key) && !/request|trace/i.test(key) && isScalar(value),
  );
  const linked = idLinkedIn(json, read);
  const lastSegment = /([^/?#]+)\/?(?:[?#].*)?$/.exec(headerOf(reply, 'location') ?? '')?.[1];
  const bare = json === undefined ? text.trim() : isScalar(json) && typeof json !== 'boolean' ? String(json) : '';
  const isBareId = /^[^\s<]{1,255}$/.test(bare) && !/^(ok|created|success|accepted|done)\W?$/i.test(bare);
  const found =
    named ??
    linked ??
    (isBareId ? (idInUrl(bare, read) ?? bare) : undefined) ??
    (lastSegment && percentDecoded(lastSegment)) ??
    (idLike.length === 1 ? idLike[0]?.[1] : undefined);
  return isScalar(found) && found !== '' ? String(found) : undefined;
}

const RESULT_KEYS = ['result', 'resource', 'response', 'target', 'entity', 'data'];

/** The id that a finished task gives for what it made. */
export function idFromTask(resource: Resource, reply: Reply, taskUrl: string): string | undefined {
  const { identifier, operations } = resource;
  const members = [reply.json, ...childrenOf(reply.json)].filter(isFields).flatMap(entriesOf);
  const linked = idLinkedIn(reply.json, operations.read);
  const parameter = /\{([^}]*)\}[^{]*$/.exec(operations.read.path)?.[1] ?? '';
  const isIdKey = (key: string): boolean =>
    /^(resource|target|entity|object|result)_?id$/i.test(key) || (key === parameter && key !== 'id');
  const nested = RESULT_KEYS.map((key) => idIn(reply.json, [key, ...(identifier?.path ?? ['id'])])).find(Boolean);
  const own = idIn(reply.json, identifier?.path);
  const isTasksOwn = own === undefined || namesTask(own, taskUrl);
  const others = members.filter(
    ([key]) => /.(_id|Id)$/.test(key) && !/request|trace|task|job|operation|user/i.test(key),
  );
  const named = members.find(([key]) => isIdKey(key)) ?? (others.length === 1 && isTasksOwn ? others[0] : undefined);
  return linkedId(reply, operations.read) ?? linked ?? nested ?? idIn(named?.[1], []) ?? (isTasksOwn ? undefined : own);
}
