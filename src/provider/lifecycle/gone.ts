import { randomUUID } from 'node:crypto';
import type { Gone } from '../../model/index.ts';
import type { Session } from '../api/client.ts';
import { readAllPages } from '../api/paging.ts';
import { headerOf, isHtml, type Reply } from '../api/reply.ts';
import { isOneOf } from '../api/verdict.ts';
import {
  childrenOf,
  entriesOf,
  type Fields,
  isBlank,
  isFields,
  isScalar,
  type Value,
  valueAt,
} from '../values/value.ts';
import { idIn, type Lookup, unwrap } from './answer.ts';

/** By the sign that the config names. */
export function showsGone(gone: Gone | undefined, json: Value | undefined): boolean {
  if (!gone?.value) return false;
  return gone.value.equals ? isOneOf(gone.value, json) : isBlank(valueAt(json, gone.value.path));
}

/** What routers and gateways say of a path that they do not pass on. */
const NO_ROUTE = /^(404 page not found|default backend - 404)\s*$|\bno (route|mapping rule) matched\b/i;

function mayBeGateways(reply: Reply): boolean {
  const isUnrouted =
    /envoy/i.test(headerOf(reply, 'server') ?? '') && !headerOf(reply, 'x-envoy-upstream-service-time');
  return isHtml(reply) || NO_ROUTE.test(reply.text) || (reply.json === undefined && (reply.isRelayed || isUnrouted));
}

/** The URL of the object's collection, then that of the outermost one, which outlasts the object's parents. */
function collectionsOf({ read }: Lookup, { url }: Reply): string[] {
  const path = url.replace(/\?.*/s, '');
  const outermost = read.path
    .replace(/[?#].*/s, '')
    .replace(/^[^{]*\//, '')
    .split('/')
    .filter(Boolean).length;
  const without = (count: number): string => path.replace(new RegExp(`(?:/[^/]+){${count}}(/?)$`), '$1');
  return [...new Set([without(1), without(outermost || 1)])];
}

/** Whether a status is a sure sign that the object does not exist. */
export async function saysGone(session: Session, lookup: Lookup, values: Fields, reply: Reply): Promise<boolean> {
  const isMissing = (status: number): boolean => status === 404 || status === 410;
  if (reply.redirected) return false;
  if (lookup.gone?.statuses?.includes(reply.status)) return true;
  if (!isMissing(reply.status)) return false;
  if (!mayBeGateways(reply)) return true;
  // A proxy, or a wrong endpoint, answers the same for every path. The API would know a collection.
  for (const url of collectionsOf(lookup, reply)) {
    const { status } = await session.send(lookup.read, values, { url });
    if (!isMissing(status)) return status < 500;
  }
  return false;
}

export function isEmptyAnswer({ read, identifier }: Lookup, values: Fields, { json, text }: Reply): boolean {
  if (json === undefined) return text.trim() === '';
  const object = unwrap(read, json);
  return isBlank(object) && idIn(object, identifier?.path) !== String(values.id);
}

function listPaths(json: Value | undefined, depth: number): string[][] {
  if (Array.isArray(json)) return [[]];
  const members = depth > 0 && isFields(json) ? entriesOf(json) : [];
  return members.flatMap(([key, child]) => listPaths(child, depth - 1).map((path) => [key, ...path]));
}

/** The ids of all the objects of a collection, or undefined when it cannot be read whole. */
async function idsListedIn(
  session: Session,
  { read, identifier }: Lookup,
  values: Fields,
  first: Reply,
): Promise<string[] | undefined> {
  const lengthOf = (path: string[]): number => childrenOf(valueAt(first.json, path)).length;
  const [envelope] = listPaths(first.json, 2)
    .filter((path) => !/link|error|message/i.test(String(path)))
    .sort((a, b) => lengthOf(b) - lengthOf(a));
  if (first.status >= 300 || !envelope) return undefined;
  const items = await readAllPages(session, { ...read, envelope, paging: {} }, values, first).catch(() => undefined);
  const ids = items?.flatMap((item) =>
    isScalar(item) ? String(item) : (idIn(item, identifier?.path ?? ['id']) ?? []),
  );
  return ids?.length === items?.length ? ids : undefined;
}

/** An id of the same form, that nothing has. */
function unusedIdLike(id: string): string {
  if (/^\d+$/.test(id)) return '2147483646';
  const random = randomUUID();
  return id.length === random.length ? random : id.slice(0, Math.max(1, id.length - 12)) + random.slice(-12);
}

/**
 * Whether an empty answer is how this API says that there is no such object, and not a fault. Its collection tells; where
 * that cannot be listed, the answer for an id that never existed does.
 */
export async function emptyMeansGone(session: Session, lookup: Lookup, values: Fields, reply: Reply): Promise<boolean> {
  const { read } = lookup;
  if (reply.redirected || !read.pathAttributes.includes('id')) return false;
  const id = String(values.id);
  const collection = await session.send(read, values, { url: collectionsOf(lookup, reply)[0] });
  if (collection.status === 404 || collection.status === 405) {
    const control = await session.send(read, { ...values, id: unusedIdLike(id) });
    return control.status === reply.status && control.text === reply.text;
  }
  const ids = await idsListedIn(session, lookup, values, collection);
  if (!ids || ids.includes(id)) return false;
  // A list may be cut short without saying so, and a fault may pass.
  const again = await session.send(read, values);
  return again.status === 404 || (again.status === reply.status && again.text === reply.text);
}

const DELETED = /^(deleted|destroyed)$/i;
const DELETED_FLAG = /^_?(is_?)?deleted$/i;
const DELETED_TIME = /^((deleted|destroyed)_?(at|on|time|date)|delete_?time|date_?deleted)$/i;
const STATUS = /^(lifecycle_?)?(status|state)$/i;
/** Zero times, which some languages write for "never", lie before it. */
const EARLIEST_MS = Date.UTC(1990, 0);
const CLOCK_SKEW_MS = 60_000;

function isPast(value: Value): boolean {
  const text = isScalar(value) ? String(value) : '';
  const number = /^\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
  const ms = number === undefined ? Date.parse(/^\d{4}-/.test(text) ? text : '') : number * (number < 1e11 ? 1000 : 1);
  return ms > EARLIEST_MS && ms <= Date.now() + CLOCK_SKEW_MS;
}

/** Whether the API marks the object as deleted, in a property that is not the user's to set. */
export function isMarkedDeleted({ read, type }: Lookup, json: Value): boolean {
  // An object that is about a deletion has such marks while it lives.
  if (!isFields(json) || /delet|eras|purge|trash|remov|recycl/i.test(read.path)) return false;
  const members = entriesOf(json);
  const isOutput = (key: string): boolean => !type.attributes.some((own) => own.key === key && own.mode !== 'computed');
  const flags = members.filter(([key]) => DELETED_FLAG.test(key));
  // A restored object may keep the time at which it was deleted.
  if (flags.some(([, value]) => value === false)) return false;
  const statuses = members.filter(([key, value]) => STATUS.test(key) && typeof value === 'string');
  if (statuses.some(([key, value]) => isOutput(key) && DELETED.test(String(value)))) return true;
  if (flags.some(([key, value]) => value === true && isOutput(key))) return true;
  const isOtherwise = statuses.some(([, value]) => !DELETED.test(String(value)));
  return !isOtherwise && members.some(([key, value]) => DELETED_TIME.test(key) && isPast(value));
}
