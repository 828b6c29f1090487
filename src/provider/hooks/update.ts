import { reachesApi } from '../reconcile/attributes.ts';
import type { Intent, Run } from '../remote/run.ts';
import { toApi } from '../values/to-api.ts';
import { type Fields, isEqual, knownPart } from '../values/value.ts';
import type { Hook } from './hook.ts';
import { alteredIntent } from './intent.ts';
import { Invocation } from './invocation.ts';
import { plainObject } from './plain.ts';
import { readBack, runWriteHook } from './write.ts';

type Change = Intent & { prior: Fields };

/** State has an altered argument in the user's form, so what it changes is told from what the API holds. */
async function inferredIntent({ remote }: Run, change: Change, alterations: Fields): Promise<Intent> {
  const { type, resource } = remote.subject;
  const names = Object.keys(alterations);
  const held = names.length > 0 ? remote.decode(await remote.fetch(), change.prior) : {};
  const prior = {
    ...change.prior,
    ...Object.fromEntries(names.flatMap((name) => (held[name] === undefined ? [] : [[name, held[name]]]))),
  };
  const differs = (name: string): boolean =>
    names.includes(name)
      ? alterations[name] !== undefined && !isEqual(alterations[name], prior[name])
      : change.changed.includes(name);
  const changed = type.attributes
    .filter((own) => differs(own.name) && reachesApi(own, resource))
    .map(({ name }) => name);
  return { ...alteredIntent(type, change, alterations), prior, changed };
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
  await runWriteHook(invocation, run, {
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
  const before = toApi(type, prior, 'answer') ?? null;
  const desired =
    toApi(type, Object.fromEntries(changed.map((name) => [name, knownPart(planned[name])])), 'answer') ?? null;
  await readBack(invocation, run, 'update', {
    before,
    sent: { before, held: before, desired, echo: undefined, isDeferred: false },
  });
  // The hook may have changed the object before any read.
  run.before = undefined;

  const shown = remote.shown(run.current, planned);
  const visible = changed.filter((name) => shown[name] !== undefined);
  const isIdle = !invocation.inferred && !invocation.own.mayHaveWritten;
  if (isIdle && visible.length > 0 && visible.every((name) => isEqual(shown[name], prior[name])))
    throw hook.failure(`It sent nothing, and the API still has the old ${visible.join(', ')}. Call next().`);
}
