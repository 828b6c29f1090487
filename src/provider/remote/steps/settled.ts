import type { Operation, StatusWait } from '../../../model/index.ts';
import { pollDelay } from '../../api/job.ts';
import { nameOf } from '../../api/url.ts';
import { Failure } from '../../diagnostic.ts';
import { isScalar } from '../../values/value.ts';
import { findNewcomer } from '../ids/guesses.ts';
import type { RemoteObject } from '../remote-object.ts';
import type { Run } from '../run.ts';
import { isCompleted, pollingAfter } from '../status.ts';

/** How long a new object may take to show up in reads. */
const APPEARANCE_MS = 15_000;

/** Reads the object after a write, until it is there and has a completed status. */
export async function awaitSettled(step: StatusWait, run: Run): Promise<void> {
  const { remote, accepted, newcomer } = run;
  if (!accepted) return;
  const { operation, reply } = accepted;
  const polling = pollingAfter(step.polling, reply);
  // After a 202 the object may take as long as the work does.
  const appearsBy = reply.status === 202 ? Infinity : Date.now() + APPEARANCE_MS;
  let wasSeen = false;
  for (let attempt = 0; ; attempt += 1) {
    const json = await (newcomer && !isScalar(remote.address.id)
      ? findNewcomer(remote, newcomer, reply)
      : remote.fetch());
    if (json !== undefined) {
      wasSeen = true;
      run.current = json;
      if (!polling || isCompleted(operation, polling, json)) return;
    } else if (wasSeen || Date.now() > appearsBy) throw notReadBack(remote, operation);
    await remote.session.deadline.sleep(pollDelay(attempt));
  }
}

function notReadBack({ address: { id }, subject, lookup }: RemoteObject, operation: Operation): Failure {
  const finding = isScalar(id)
    ? `says that there is no object with the id ${String(id)}.`
    : `does not show it at any id that it was guessed to have. Look for it before you apply again. The provider's authors can name its id with "resources.${subject.resource.name}.id" in the config file.`;
  return new Failure(
    'The object cannot be read back',
    `${nameOf(operation)} succeeded, but ${nameOf(lookup.read)} ${finding}`,
  );
}
