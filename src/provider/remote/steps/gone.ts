import type { StatusWait } from '../../../model/index.ts';
import { pollDelay } from '../../api/job.ts';
import { warning } from '../../diagnostic.ts';
import { isScalar, valueAt } from '../../values/value.ts';
import type { Run } from '../run.ts';
import { isCompleted, pollingAfter } from '../status.ts';

/** A 202 with no way to follow it may be a soft delete, which would be waited on for ever. */
const UNDECLARED_WAIT_MS = 60_000;

export async function awaitGone(step: StatusWait, { remote, accepted, warnings }: Run): Promise<void> {
  if (!accepted) return;
  const { operation, reply, jobUrl } = accepted;
  const polling = pollingAfter(step.polling, reply);
  if (jobUrl !== undefined || (!polling && reply.status !== 202)) return;
  const givesUpAt = polling ? Infinity : Date.now() + UNDECLARED_WAIT_MS;
  for (let attempt = 0; Date.now() < givesUpAt; attempt += 1) {
    const json = await remote.fetch();
    if (json === undefined) return;
    // Right after the call, the status may still be the one from before it.
    const hasStatus = polling?.status && polling.pending.length > 0 && isScalar(valueAt(json, polling.status));
    if (hasStatus && attempt >= 2) isCompleted(operation, polling, json);
    await remote.session.deadline.sleep(pollDelay(attempt));
  }
  const detail = `The API accepted the delete, and still returned the object after ${UNDECLARED_WAIT_MS / 1000} s.`;
  warnings.push(warning('The object is still being deleted', detail));
}
