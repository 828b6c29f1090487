import type { Attribute } from '../../model/index.ts';
import { alteredIntent, toldBefore } from '../reconcile/alterations.ts';
import { reachesApi } from '../reconcile/attributes.ts';
import { isMaterial } from '../reconcile/departures.ts';
import { isFaithful } from '../reconcile/likeness.ts';
import type { Intent, Run } from '../remote/run.ts';
import { toApi } from '../values/to-api.ts';
import { type Fields, hasUnknown, isEqual, isNull, knownPart } from '../values/value.ts';
import type { Hook } from './hook.ts';
import { Invocation } from './invocation.ts';
import { plainObject } from './plain.ts';
import { readBack, runWriteHook } from './write.ts';

type Change = Intent & { prior: Fields };

/** State has an altered argument in the user's form, so what it changes is told from what the API holds. */
async function inferredIntent({ remote }: Run, change: Change, alterations: Fields): Promise<Intent> {
  const { type, resource } = remote.subject;
  const altered = type.attributes.filter(({ name }) => Object.hasOwn(alterations, name));
  const json = altered.length > 0 ? await remote.fetch() : undefined;
  const [held, shown] = [remote.decode(json, change.prior), remote.shown(json, change.prior)];
  const told = altered.map(({ name, type: own }) => [
    name,
    toldBefore(own, change.prior[name], held[name], shown[name]),
  ]);
  const prior = { ...change.prior, ...Object.fromEntries(told) };
  const differs = (attribute: Attribute): boolean => {
    const { name } = attribute;
    const isChanged = change.changed.includes(name);
    if (!altered.includes(attribute)) return isChanged;
    // Another form of what is unchanged, which no read can confirm, is not sent again.
    if (!isChanged && held[name] === undefined && !isNull(prior[name])) return false;
    return alterations[name] !== undefined && !isEqual(alterations[name], prior[name]);
  };
  const changed = type.attributes.filter((own) => differs(own) && reachesApi(own, resource)).map(({ name }) => name);
  return { ...alteredIntent(type, change, alterations), prior, changed };
}

/** Fails where a change was the hook's to make and was not made, as state would otherwise take it for an API's habit. */
function expectChanged(
  { hook, inferred, deeds }: Invocation,
  { remote, current, done }: Run,
  change: Change,
  result: unknown,
): void {
  const { planned, prior, changed } = change;
  const shown = remote.shown(current, planned);
  const left = remote.subject.type.attributes.filter(({ name }) => changed.includes(name) && !done.has(name));
  const isIdle = !inferred && !deeds.mayHaveWritten && result === undefined;
  const stuck = left.filter(({ name, type }) => {
    const [wanted = null, held] = [planned[name], shown[name]];
    if (held === undefined) return isIdle;
    return (
      !hasUnknown(wanted) &&
      isEqual(held, prior[name]) &&
      !isFaithful(type, wanted, held) &&
      isMaterial(type, wanted, held)
    );
  });
  if (stuck.length > 0)
    throw hook.failure(
      `It did not change ${stuck.map(({ name }) => name).join(', ')}. Make the call that does, or call next().`,
    );
}

/** After a failure, what `next` sent counts only as far as a read shows it: the hook may have had more to do for it. */
function forgetUnshown({ remote, current, done }: Run, { planned }: Change): void {
  const shown = remote.shown(current, planned);
  for (const { name, type } of remote.subject.type.attributes)
    if (shown[name] === undefined || !isFaithful(type, planned[name], shown[name])) done.delete(name);
}

/** Puts the `update` hook around `takeSteps`, which are the inferred ones for the run's intent. */
export async function updateWithHook(
  hook: Hook,
  run: Run,
  change: Change,
  takeSteps: () => Promise<void>,
): Promise<void> {
  const { remote } = run;
  const { type } = remote.subject;
  const { planned, prior, changed } = change;
  const invocation = new Invocation<Fields>(hook, remote.session.deadline);
  const before = toApi(type, prior, 'answer') ?? null;
  const desired =
    toApi(type, Object.fromEntries(changed.map((name) => [name, knownPart(planned[name])])), 'answer') ?? null;
  try {
    const result = await runWriteHook(invocation, run, {
      context: { prior: plainObject(type, { ...prior, id: remote.address.id }), changed: [...changed] },
      async infer(alterations) {
        run.intent = await inferredIntent(run, change, alterations);
        await takeSteps();
      },
      setId(id) {
        if (remote.address.id !== id) run.current = undefined;
        remote.address.id = id;
      },
    });
    invocation.expectNoLostFailure();
    await readBack(invocation, run, 'update', {
      before,
      sent: { before, held: before, desired, echo: undefined, isDeferred: false },
    });
    expectChanged(invocation, run, change, result);
  } catch (thrown) {
    if (invocation.inferred?.status === 'fulfilled') forgetUnshown(run, change);
    throw thrown;
  }
  // The hook may have changed the object before any read.
  run.before = undefined;
}
