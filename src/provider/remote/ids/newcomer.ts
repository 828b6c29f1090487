import type { MainCall } from '../../../model/index.ts';
import { type Reply, SpoiledAnswer } from '../../api/reply.ts';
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
 * Makes a create. If the `response` hook fails on its answer, an object that the answer itself names is still noted.
 * An id that was only asked for is not: the hook may have meant that the name is another object's.
 */
export function sparingAnswer(
  run: Run,
  sent: Value | undefined,
  send: () => Promise<Reply>,
  before?: Predecessors,
): Promise<Reply> {
  const {
    subject: { resource },
    lookup,
  } = run.remote;
  const operation = resource.operations.create;
  return send().catch((thrown: unknown) => {
    const reply = thrown instanceof SpoiledAnswer && thrown.answer.status < 300 ? thrown.answer : undefined;
    const isNamed =
      reply !== undefined &&
      answeredId(resource, operation, reply) !== undefined &&
      !saysFailed(operation, reply.json, objectContent(lookup, operation, reply.json, sent));
    const step = resource.steps.create.find((own): own is MainCall => own.kind === 'create');
    if (isNamed && step) noteCreated(run, step, sent, reply, before);
    throw thrown;
  });
}
