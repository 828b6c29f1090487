import type { FixedCall } from '../../../model/index.ts';
import { acceptedOf } from '../jobs/naming.ts';
import { objectContent } from '../reading/answer.ts';
import { awaitOutcome, type Run } from '../run.ts';
import { inTurn } from '../writing/in-turn.ts';

const SAYS_ALREADY =
  /\balready (been )?(stopped|started|running|(de|in)?activ\w+|(dis|en)abled|off|on|powered|shut|detached|unlocked|paused|suspended)\b/i;

export async function sendCall({ call, body, tolerated = [], waits }: FixedCall, run: Run): Promise<void> {
  const { remote } = run;
  // Without an object that this run made, the call comes before a delete.
  const action = run.newcomer ? 'update' : 'delete';
  await inTurn(run, action, async () => {
    const reply = await remote.attempt(call, { body });
    const { status, text } = reply;
    // A destroy that failed half-way makes this call again.
    const wasSo =
      tolerated.includes(status) ||
      status === 304 ||
      ([400, 409, 412, 422].includes(status) && SAYS_ALREADY.test(text));
    if (wasSo) return;
    if (status >= 400 && action === 'delete' && (await remote.fetch().catch(() => true)) === undefined) {
      run.isGone = true;
      return;
    }
    remote.expectDone(call, reply, objectContent(remote.lookup, call, reply.json, body));
    await awaitOutcome(run, acceptedOf(remote, call, reply, waits));
  });
}
