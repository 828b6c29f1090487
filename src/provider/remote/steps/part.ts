import type { PartRead } from '../../../model/index.ts';
import { fetchPart } from '../reading/fetch-part.ts';
import type { Run } from '../run.ts';

export async function readPart(step: PartRead, run: Run): Promise<void> {
  const { remote } = run;
  const part = await fetchPart(remote.session, step, remote.address);
  if (!part) for (const key of step.keys ?? [String(step.into)]) remote.unread.add(key);
  Object.assign(remote.parts, part);
  if (run.current === undefined) return;
  const whole = remote.completed(run.current);
  if (run.before === run.current) run.before = whole;
  run.current = whole;
}
