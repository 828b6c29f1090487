import type { StatusWait } from '../../../model/index.ts';
import { senseOf } from '../../../model/index.ts';
import { pollDelay } from '../../api/retry.ts';
import { nameOf } from '../../api/url.ts';
import { warning } from '../../diagnostic.ts';
import type { Run } from '../run.ts';
import { isCompleted, judgeStatus, pollingAfter, quoted, statusText } from '../status.ts';
import { StatusWatch } from '../status-watch.ts';

/** An object that still reads, with no sign of going, may be soft-deleted, and would be waited on for ever. */
const LINGERING_MS = 60_000;
/** Right after the call, the status may still be the one from before it. */
const EARLY_READS = 2;

export async function awaitGone(step: StatusWait, run: Run): Promise<void> {
  const { remote, accepted, warnings } = run;
  if (!accepted) return;
  const { operation, reply, jobs } = accepted;
  const { deadline } = remote.session;
  const polling = pollingAfter(step.polling, reply);
  // Without either, the API said that it is done, and only a status can show otherwise.
  const isExpected = (reply.status === 202 && jobs.length === 0) || (polling !== undefined && !polling.inferred);
  if (!isExpected && !polling?.pending.length) return;
  const before = statusText(run.current, polling?.status);
  const watch = polling && new StatusWatch(run, operation, polling, run.current);
  let givesUpAt = deadline.patience(LINGERING_MS);
  for (let attempt = 0; ; attempt += 1) {
    // Some APIs refuse the read of what they have just deleted.
    const json = await (isExpected ? remote.fetch() : remote.fetch().catch(() => deadline.check()));
    if (json === undefined) return;
    const status = statusText(json, polling?.status) ?? '';
    deadline.awaited = `${nameOf(operation)} had succeeded, and the object still read${status && `, with the status ${quoted(status)}`}.`;
    if (polling && polling.others === undefined) {
      if (status !== '' && polling.pending.length > 0 && attempt >= EARLY_READS) isCompleted(operation, polling, json);
    } else {
      const verdict = polling && judgeStatus(polling, status);
      if (senseOf(status) === 'left') return;
      const isGoing = senseOf(status) === 'leaving' || (verdict === 'busy' && status !== before);
      if (verdict === 'failed' && before !== undefined) watch?.isOver(json);
      if (isGoing && verdict === 'busy')
        givesUpAt = polling?.inferred && deadline.isDefault ? deadline.patience(LINGERING_MS) : Infinity;
      else givesUpAt = Math.min(givesUpAt, deadline.patience(LINGERING_MS));
      if (!isExpected && !isGoing && attempt >= EARLY_READS) return;
      if (Date.now() >= givesUpAt || (givesUpAt < Infinity && deadline.isDefault && deadline.msLeft < LINGERING_MS))
        break;
    }
    await deadline.sleep(pollDelay(attempt));
  }
  warnings.push(warning('The object is still being deleted', `${deadline.awaited} It was removed from state.`));
}
