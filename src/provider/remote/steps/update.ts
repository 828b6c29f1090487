import { changedAside, type MainCall } from '../../../model/index.ts';
import { intentFor, type Run } from '../run.ts';
import { inTurn } from '../writing/in-turn.ts';
import { isPartial } from '../writing/update-body.ts';
import { UpdateSender } from '../writing/update-sender.ts';

export async function sendUpdate({ waits }: MainCall, run: Run): Promise<void> {
  const {
    operations: { update },
    steps,
  } = run.remote.subject.resource;
  const aside = changedAside(steps);
  const names = run.intent.changed.filter((name) => !aside.includes(name));
  if (!update || names.length === 0) return;
  const sender = (): UpdateSender => new UpdateSender(run, intentFor(run, names), update, waits);
  await inTurn(run, 'update', () => sender().write());
  run.sentAll = !isPartial(update);
  for (const name of names) run.done.set(name, true);
}
