import type { Attribute } from '../../model/index.ts';
import { alteredIntent } from '../reconcile/alterations.ts';
import { reachesApi } from '../reconcile/attributes.ts';
import { toldBefore } from '../reconcile/footprint.ts';
import { isFaithful } from '../reconcile/likeness.ts';
import type { Memory } from '../reconcile/memory.ts';
import type { Intent, Run } from '../remote/run.ts';
import { toApi } from '../values/to-api.ts';
import { type Fields, isEqual, isNull, knownPart } from '../values/value.ts';
import type { Hook } from './hook.ts';
import { Invocation } from './invocation.ts';
import { NewId } from './new-id.ts';
import { plainObject } from './plain.ts';
import { leftUnchanged } from './unchanged.ts';
import { readBack, runWriteHook } from './write.ts';

type Change = Intent & { prior: Fields };

/** For an argument that is altered now, or was in the last write, what changes is told from what the API holds. */
async function inferredIntent({ remote, footprints }: Run, change: Change, alterations: Fields): Promise<Intent> {
  const { type, resource } = remote.subject;
  const altered = type.attributes.filter(({ name }) => Object.hasOwn(alterations, name) || footprints.has(name));
  const json = altered.length > 0 ? await remote.fetch() : undefined;
  const [held, shown] = [remote.decode(json, change.prior), remote.shown(json, change.prior)];
  const told = altered.map(({ name, type: own }) => [
    name,
    toldBefore(own, {
      prior: change.prior[name],
      holds: held[name],
      shown: shown[name],
      footprint: footprints.get(name),
    }),
  ]);
  const prior = { ...change.prior, ...Object.fromEntries(told) };
  const wanted = { ...change.planned, ...alterations };
  const differs = (attribute: Attribute): boolean => {
    const { name } = attribute;
    const isChanged = change.changed.includes(name);
    if (!altered.includes(attribute)) return isChanged;
    // Another form of what is unchanged, which no read can confirm, is not sent again.
    if (!isChanged && held[name] === undefined && !isNull(prior[name])) return false;
    return wanted[name] !== undefined && !isEqual(wanted[name], prior[name]);
  };
  const changed = type.attributes.filter((own) => differs(own) && reachesApi(own, resource)).map(({ name }) => name);
  return { ...alteredIntent(type, change, alterations), prior, changed };
}

/** After a failure, what `next` sent counts only as far as a read shows it: the hook may have had more to do for it. */
function forgetUnshown({ remote, current, done }: Run, { planned }: Change): void {
  const shown = remote.shown(current, planned);
  for (const { name, type } of remote.subject.type.attributes)
    if (shown[name] === undefined || !isFaithful(type, planned[name], shown[name])) done.delete(name);
}

/** Waits for reads that show the change, as far as state's form of it is the API's. */
function awaitChange(invocation: Invocation, run: Run, { planned, prior, changed }: Change): Promise<void> {
  const { type } = run.remote.subject;
  const changes = Object.fromEntries(changed.map((name) => [name, knownPart(planned[name])]));
  const [before = null, desired = null] = [prior, changes].map((fields) => toApi(type, fields, 'answer'));
  const isDeferred = invocation.deeds.lastWrite?.status === 202;
  return readBack(invocation, run, 'update', {
    before,
    sent: { before, held: before, desired, echo: undefined, isDeferred },
  });
}

/** Puts the `update` hook around `takeSteps`, which are the inferred ones for the run's intent. */
export async function updateWithHook(
  hook: Hook,
  run: Run,
  change: Change,
  stored: Memory,
  takeSteps: () => Promise<void>,
): Promise<void> {
  const { remote } = run;
  const { type, resource } = remote.subject;
  const invocation = new Invocation<Fields>(hook, remote.session.deadline);
  const newId = new NewId(run, invocation);
  try {
    await runWriteHook(invocation, run, {
      context: { prior: plainObject(type, { ...change.prior, id: remote.address.id }), changed: [...change.changed] },
      setId: (id) => newId.set(id),
      async infer(alterations) {
        await newId.confirm();
        run.intent = await inferredIntent(run, change, alterations);
        await takeSteps();
        // Also where the API held that form already, so that nothing was sent.
        for (const own of type.attributes)
          if (alterations[own.name] !== undefined && reachesApi(own, resource)) run.done.set(own.name, true);
      },
    });
    await newId.confirm();
    invocation.expectNoLostFailure();
    await awaitChange(invocation, run, change);
    const left = leftUnchanged(invocation, run, change, stored.note);
    if (left.length > 0 && invocation.inferred?.status === 'rejected') throw invocation.inferred.reason;
    if (left.length > 0)
      throw hook.failure(`It did not change ${left.join(', ')}. Make the call that does, or call next().`);
  } catch (thrown) {
    await newId.confirm().catch(() => undefined);
    if (invocation.inferred?.status === 'fulfilled') forgetUnshown(run, change);
    throw thrown;
  }
  // The hook may have changed the object before any read.
  run.before = undefined;
}
