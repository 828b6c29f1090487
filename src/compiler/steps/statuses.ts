import type { JsonPath, Polling } from '../../model/index.ts';
import { listsStatus } from '../../model/index.ts';
import { compact } from '../compact.ts';
import { thingOf } from '../discovery/group.ts';
import { parsePropertyPath } from '../operations/envelope.ts';
import { statusWaitOf } from '../patterns/status-wait.ts';
import type { Draft } from './draft.ts';
import { refuse, requireProperty } from './draft.ts';

/** How a resource's status is waited on. */
export interface Statuses {
  /** After the last write of a create or an update. */
  final?: Polling;
  /** Before a write and between two, where the object need only not be busy. */
  between?: Polling;
}

export function statusesOfResource(draft: Draft, marked: JsonPath | undefined): Statuses {
  const { group, views } = draft;
  const { wait: given } = group.config;
  if (given === false) return {};
  const inferred = statusWaitOf(views.read, views.create, thingOf(group));
  if (!given) return { final: inferred, between: inferred };
  const status = given.property === undefined ? (inferred?.status ?? marked) : parsePropertyPath(given.property);
  if (!status)
    return refuse(draft, ['wait'], 'needs "property": the object has no status that is known by its name.') ?? {};
  if (given.property !== undefined)
    requireProperty(draft, ['wait', 'property'], given.property, [views.read], 'the object');
  const [completed = [], failed, pending = []] = [given.until, given.failed, given.pending].map((values) =>
    values?.map(String),
  );
  const twice = [...(failed ?? []), ...pending].find((value) => listsStatus(completed, value));
  if (twice !== undefined) refuse(draft, ['wait'], `lists ${twice} under "until" and under another key.`);
  const final = compact<Polling>({ on: ['2XX', 'default'], status, pending, completed, failed, others: 'doubt' });
  return { final, between: { ...final, others: 'end' } };
}
