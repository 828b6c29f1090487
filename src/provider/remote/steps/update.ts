import type { MainCall } from '../../../model/index.ts';
import type { Run } from '../run.ts';
import { UpdateSender } from '../writing/update-sender.ts';

export async function sendUpdate({ waits }: MainCall, run: Run): Promise<void> {
  const operation = run.remote.subject.resource.operations.update;
  if (operation && run.intent.changed.length > 0) await new UpdateSender(run, run.intent, operation, waits).write();
}
