import { ApiFailure } from '../api/reply.ts';
import { Failure } from '../diagnostic.ts';
import { lateArguments } from '../reconcile/late-arguments.ts';
import { idIn } from '../remote/reading/answer.ts';
import type { Newcomer, Run } from '../remote/run.ts';
import { refuseToOverwrite } from '../remote/writing/overwrite.ts';
import { toApi } from '../values/to-api.ts';
import { type Fields, isScalar, UNKNOWN } from '../values/value.ts';
import { ANSWERS } from './api.ts';
import type { Hook } from './hook.ts';
import { alteredIntent } from './intent.ts';
import { Invocation } from './invocation.ts';
import { jsonOf, Misfit } from './plain.ts';
import { readBack, runWriteHook } from './write.ts';

const madeByHook = (): Newcomer => ({ sent: undefined, answered: undefined, guesses: [], isMade: true });

/** Gives an object that neither `next` nor `setId` has named the id that the hook returned, else the one that the user chose. */
function nameNewcomer({ hook, own }: Invocation, run: Run, planned: Fields, result: unknown): void {
  const {
    address,
    subject: { resource, type },
  } = run.remote;
  const { identifier, name } = resource;
  const holder = [identifier?.attribute ?? 'id'];
  const returned = idIn(run.returned, ['id']) ?? idIn(run.returned, holder);
  const isAnswer = result instanceof Object && ANSWERS.has(result);
  const chosen = own.write && (identifier ? idIn(planned, holder) : name);
  if (!identifier && (own.write || result !== undefined)) address.id = name;
  else if (returned !== undefined && !isAnswer) address.id = returned;
  else if (run.newcomer) return;
  else if (chosen !== undefined) address.id = chosen;
  else if (returned !== undefined) {
    // The id in an answer may be that of a job, so it counts once a read has recognised the object at it.
    address.id = null;
    const sent = toApi(type, planned, 'create');
    run.newcomer = {
      ...madeByHook(),
      sent,
      answered: jsonOf(result, 'answer'),
      guesses: [{ id: returned, isGiven: true }],
    };
  } else throw hook.failure('It did not name a new object. Call next(), or return { id }.');
  run.newcomer ??= madeByHook();
}

/** Puts the `create` hook around the inferred steps. Whatever fails, the run has all that is known of the object. */
export async function createWithHook(hook: Hook, run: Run): Promise<void> {
  const { remote, intent } = run;
  const { subject, address } = remote;
  const invocation = new Invocation<Fields>(hook, remote.session.deadline);
  let isNamed = false;
  let doubt: unknown;
  const infer = async (alterations: Fields): Promise<void> => {
    if (isNamed) throw new Misfit('next() would create a second object');
    if (doubt) throw doubt;
    const altered = alteredIntent(subject.type, intent, alterations);
    const { newcomer } = run;
    run.intent = { ...altered, changed: lateArguments(subject, altered.note) };
    try {
      await run.take(subject.resource.steps.create);
    } catch (thrown) {
      if (thrown instanceof ApiFailure && thrown.mayHaveWorked) doubt = thrown;
      throw thrown;
    } finally {
      isNamed ||= run.newcomer !== newcomer;
    }
  };
  const setId = (id: string): void => {
    run.newcomer ??= madeByHook();
    // What was read is of the former id.
    if (address.id !== id) run.current = undefined;
    [address.id, isNamed] = [id, true];
  };

  await refuseToOverwrite(remote, intent.planned);
  try {
    const result = await runWriteHook(invocation, run, { infer, setId });
    invocation.expectNoLostFailure();
    if (!isNamed) nameNewcomer(invocation, run, intent.planned, result);
    for (const name of subject.resource.operations.read.pathAttributes)
      if (address[name] === UNKNOWN && isScalar(run.returned?.[name])) address[name] = run.returned[name];
    await readBack(invocation, run, 'create');
  } catch (thrown) {
    if (run.newcomer || !(thrown instanceof Failure) || !(doubt || invocation.own.mayHaveWritten)) throw thrown;
    throw new ApiFailure(thrown.summary, thrown.message, true, thrown instanceof ApiFailure ? thrown.reply : undefined);
  }
}
