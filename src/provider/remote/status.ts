import type { Operation, Polling, Wait } from '../../model/index.ts';
import type { Reply } from '../api/reply.ts';
import { nameOf } from '../api/url.ts';
import { Failure } from '../diagnostic.ts';
import type { Value } from '../values/value.ts';
import { isScalar, valueAt } from '../values/value.ts';

export function pollingAfter(polling: Polling[] | undefined, { status }: Reply): Polling | undefined {
  return (
    polling?.find(({ on }) => on.includes(String(status))) ??
    polling?.find(({ on }) => on.includes('2XX') || on.includes('default'))
  );
}

/** Polling that the spec declares comes before a link that we would have to interpret. */
export function isPolled(waits: Wait[], reply: Reply): boolean {
  return waits.some((wait) => wait.kind !== 'job' && pollingAfter(wait.polling, reply));
}

/** Throws on a status that is neither pending nor completed. */
export function isCompleted(operation: Operation, { status: path, pending, completed }: Polling, json: Value): boolean {
  const value = valueAt(json, path);
  const status = isScalar(value) ? String(value) : '';
  if (completed.includes(status) || pending.includes(status)) return completed.includes(status);
  const expected = [...pending, ...completed].join(', ');
  throw new Failure(
    `${nameOf(operation)} did not complete`,
    `The object's ${path?.join('.')} is ${JSON.stringify(status)}, which is none of: ${expected}.`,
  );
}
