// What the `create` and `update` hooks have in common.
import { flattened, type Resource, type StatusWait } from '../../model/index.ts';
import { blankReply } from '../api/reply.ts';
import { footprintOf } from '../reconcile/footprint.ts';
import { type Accepted, awaitOutcome, type Intent, type Run } from '../remote/run.ts';
import { hideSensitive } from '../secrets.ts';
import { entriesOf, type Fields, isScalar } from '../values/value.ts';
import { resourceContext } from './api.ts';
import { alterationsIn, plannedFor, writtenBy } from './intent.ts';
import type { Invocation } from './invocation.ts';
import { changesIn, isRecord, kindOf, plainObject } from './plain.ts';

export interface HookedWrite {
  /** Takes the inferred steps, with these arguments in place of the planned ones. */
  infer(alterations: Fields): Promise<void>;
  setId(id: string): void;
  onResult?(result: unknown): void;
  context?: object;
}

function noteFootprints({ remote, intent: { planned }, current, footprints }: Run, alterations: Fields): void {
  const held = remote.decode(current, planned);
  footprints.clear();
  for (const { name, type } of remote.subject.type.attributes) {
    const footprint = footprintOf(type, alterations[name], held[name]);
    if (footprint) footprints.set(name, footprint);
  }
}

/** Runs the hook. The attributes in its result count as the answer to the write. */
export async function runWriteHook(invocation: Invocation<Fields>, run: Run, write: HookedWrite): Promise<void> {
  const { remote } = run;
  const intent: Intent = run.intent;
  const { type } = remote.subject;
  const next = (given: unknown): Promise<unknown> =>
    invocation
      .infer(async () => {
        const alterations = alterationsIn(remote.subject, intent, given);
        const { address } = remote;
        const former = Object.fromEntries(Object.keys(alterations).map((name) => [name, address[name]]));
        Object.assign(address, alterations);
        await write.infer(alterations).finally(() => Object.assign(address, former));
        noteFootprints(run, alterations);
        return writtenBy(run);
      })
      .then((fields) => plainObject(type, fields));
  const setId = (id: unknown): void => {
    if (!['string', 'number', 'bigint'].includes(typeof id) || /^(|NaN|undefined|null)$/.test(String(id)))
      throw new TypeError(`setId() was given ${id === '' ? 'empty text' : kindOf(id)}, which is no id.`);
    write.setId(String(id));
  };
  const planned = plainObject(type, plannedFor(type, intent));
  const context = { ...resourceContext(invocation, remote, run), planned, setId, ...write.context };
  await invocation.run(context, next, (result) => {
    const { inferred } = invocation;
    const known = inferred?.status === 'fulfilled' ? inferred.value : {};
    // The write is done, so a value that does not fit is passed over, as it is in an answer.
    run.returned = Object.fromEntries(entriesOf(isRecord(result) ? changesIn(type, result, known, true) : {}));
    hideSensitive(type, run.returned);
    write.onResult?.(result);
  });
}

function lastWaitIn({ steps }: Resource, action: 'create' | 'update'): StatusWait {
  const waits = flattened([...steps.create, ...steps[action]]).filter(
    (step): step is StatusWait => step.kind === 'settled',
  );
  return waits.at(-1) ?? { kind: 'settled' };
}

/** Unless `next` was all that the hook did, reads the object until it has settled, as after any write. */
export async function readBack(
  { inferred, deeds }: Invocation,
  run: Run,
  action: 'create' | 'update',
  change?: Pick<Accepted, 'before' | 'sent'>,
): Promise<void> {
  const {
    subject: { resource },
    address,
  } = run.remote;
  const isAllInferred = inferred?.status === 'fulfilled' && !deeds.goBeyondNext;
  if (isAllInferred && isScalar(address.id) && run.current !== undefined) return;
  const { operations, steps } = resource;
  const waits = [lastWaitIn(resource, action)];
  // A 202 would be waited on until the timeout, and the hook's may have been about something else.
  const reply = deeds.lastWrite?.status === 202 && run.current === undefined ? deeds.lastWrite : blankReply();
  await awaitOutcome(run, {
    operation: operations[action] ?? operations.create,
    reply,
    waits,
    jobs: [],
    isAboutJob: false,
    ...change,
  });
  await run.take(steps.create.filter(({ kind }) => kind === 'part'));
}
