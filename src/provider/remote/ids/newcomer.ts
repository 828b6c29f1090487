import { createStepOf, type MainCall } from '../../../model/index.ts';
import type { Reply } from '../../api/reply.ts';
import { saysFailed } from '../../api/verdict.ts';
import { UNKNOWN, type Value } from '../../values/value.ts';
import { acceptedOf } from '../jobs/naming.ts';
import { findObject, objectContent } from '../reading/answer.ts';
import type { Accepted, Run } from '../run.ts';
import { isPolled } from '../status.ts';
import { answeredId, createdId, type NewId } from './answered.ts';

/** What was there before a create: the objects like the new one, and the id that was asked for if it was taken. */
export interface Predecessors {
  listed?: string[];
  taken?: string;
}

/** Notes in the run what the answer to a create tells of the new object, and gives what is left to wait for. */
export function noteCreated(
  run: Run,
  { waits, isIndirect }: Pick<MainCall, 'waits' | 'isIndirect'>,
  sent: Value | undefined,
  reply: Reply,
  { listed, taken }: Predecessors = {},
): Accepted {
  const { remote } = run;
  const { planned } = run.intent;
  const { resource } = remote.subject;
  const operation = resource.operations.create;
  const first = acceptedOf(remote, operation, reply, waits, sent);
  const told = createdId(resource, planned, sent, first);
  // Another object has that id. It is this one's only if the job succeeds, having replaced it.
  const isContested = taken !== undefined && told.sure === taken && first.jobs.length > 0;
  const { sure, guesses }: NewId = isContested ? { guesses: [{ id: taken, isGiven: true }] } : told;
  const lookalikes = isContested ? [...(listed ?? []), taken] : listed;
  remote.address.id = sure ?? null;
  const isFound = !isContested && guesses.length > 0 && isPolled(waits, reply);
  const accepted = acceptedOf(
    remote,
    operation,
    reply,
    isFound ? waits.filter(({ kind }) => kind !== 'job') : waits,
    sent,
  );
  const answered = accepted.isAboutJob ? undefined : findObject(remote.lookup, operation, reply.json, sure);
  run.failedJob = undefined;
  run.newcomer = {
    sent,
    answered,
    guesses,
    lookalikes,
    isIndirect,
    isMade: reply.status !== 202 && accepted.jobs.length === 0,
  };
  const echo = remote.decode(answered, planned);
  for (const name of resource.operations.read.pathAttributes)
    if (remote.address[name] === UNKNOWN) remote.address[name] = echo[name];
  return accepted;
}

/**
 * For an answer to a create that a hook judges, and may take for a refusal. Only an object that the answer itself names is
 * noted, as an id that was merely asked for may be another object's.
 */
export function noteIfNamed(run: Run, sent: Value | undefined, reply: Reply, before?: Predecessors): void {
  const {
    subject: { resource },
    lookup,
  } = run.remote;
  const operation = resource.operations.create;
  const isNamed =
    reply.status < 300 &&
    answeredId(resource, operation, reply) !== undefined &&
    !saysFailed(operation, reply.json, objectContent(lookup, operation, reply.json, sent));
  if (isNamed) noteCreated(run, createStepOf(resource), sent, reply, before);
}
