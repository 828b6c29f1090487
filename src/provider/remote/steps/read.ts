import type { MainRead } from '../../../model/index.ts';
import type { Run } from '../run.ts';

export async function readObject(_step: MainRead, run: Run): Promise<void> {
  run.current = await run.remote.fetch();
  run.before ??= run.current;
  run.isGone = run.current === undefined;
}
