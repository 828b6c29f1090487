import type { PartRead } from '../../../model/index.ts';
import type { Run } from '../run.ts';

export async function readPart(step: PartRead, run: Run): Promise<void> {
  const { remote } = run;
  await remote.readPart(step);
  if (run.current === undefined) return;
  const whole = remote.completed(run.current);
  if (run.before === run.current) run.before = whole;
  run.current = whole;
}
