import { randomUUID } from 'node:crypto';
import type { Gone } from '../../model/index.ts';
import type { Session } from '../api/client.ts';
import { headerOf, isHtml, type Reply } from '../api/reply.ts';
import { isOneOf, saysFailed } from '../api/verdict.ts';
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

function listsIn(json: Value | undefined, depth: number): Value[][] {
  if (Array.isArray(json)) return [json];
  return depth === 0 ? [] : childrenOf(json).flatMap((child) => listsIn(child, depth - 1));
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
  const { read, identifier } = lookup;
  if (reply.redirected || !read.pathAttributes.includes('id')) return false;
  const id = String(values.id);
  const collection = await session.send(read, values, { url: collectionsOf(lookup, reply)[0] });
  if (collection.status === 404 || collection.status === 405) {
    const control = await session.send(read, { ...values, id: unusedIdLike(id) });
    return control.status === reply.status && control.text === reply.text;
  }
  const lists = listsIn(collection.json, 2);
  if (collection.status >= 300 || lists.length === 0 || saysFailed(read, collection.json, { form: 'none' }))
    return false;
  const items = lists.flat();
  const ids = items.flatMap((item) => (isScalar(item) ? String(item) : (idIn(item, identifier?.path ?? ['id']) ?? [])));
  return (items.length === 0 || ids.length > 0) && !ids.includes(id);
}

const DELETED_FLAG = /^_?(is_?)?deleted$/i;
const DELETED_TIME = /^((deleted|destroyed)_?(at|on|time|date)|delete_?time|date_?deleted)$/i;
const STATUS = /^(lifecycle_?)?(status|state)$/i;
/** Zero times, which some languages write for "never", lie before it. */
const EARLIEST_MS = Date.UTC(1990, 0);
const CLOCK_SKEW_MS = 60_000;

function isPast(value: Value): boolean {
  const ms =
    typeof value === 'number'
      ? value * (value < 1e11 ? 1000 : 1)
      : typeof value === 'string'
        ? Date.parse(value)
        : Number.NaN;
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
  if (statuses.some(([key, value]) => isOutput(key) && /^(deleted|destroyed)$/i.test(String(value)))) return true;
  if (flags.some(([key, value]) => value === true && isOutput(key))) return true;
  const isUnderWay = statuses.some(([, value]) => /ing$|pending/i.test(String(value)));
  return !isUnderWay && members.some(([key, value]) => DELETED_TIME.test(key) && isPast(value));
}
