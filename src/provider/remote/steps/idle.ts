import type { StatusWait } from '../../../model/index.ts';
import { pollDelay } from '../../api/retry.ts';
import type { Run } from '../run.ts';
import { judgeStatus, quoted, type StatusVerdict, statusText, UNLISTED_MS } from '../status.ts';

/** An object that is stuck must not hold up its own delete for long. */
const LONGEST_MS = 10 * 60_000;

export async function awaitIdle({ polling: [polling] = [] }: StatusWait, run: Run): Promise<void> {
  const { remote, intent } = run;
  if (!polling || (intent.prior && intent.changed.length === 0)) return;
  const { deadline } = remote.session;
  const limits: { [verdict in StatusVerdict]?: number } = {
    busy: deadline.patience(LONGEST_MS),
    'sounds busy': deadline.patience(UNLISTED_MS),
  };
  for (let attempt = 0; ; attempt += 1) {
    // If reads are what is broken, the write is still worth trying.
    const json = attempt === 0 && remote.lastRead ? run.current : await remote.fetch().catch(() => undefined);
    run.current = json ?? run.current;
    const status = statusText(json, polling.status) ?? '';
    if (Date.now() >= (limits[judgeStatus(polling, status)] ?? 0) || intent.config[String(polling.status)] === status)
      break;
    deadline.awaited = `Nothing more was sent while the object's ${polling.status?.join('.')} was ${quoted(status)}.`;
    await deadline.sleep(pollDelay(attempt));
  }
  deadline.awaited = undefined;
}
