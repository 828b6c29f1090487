import type { Resource } from '../../model/index.ts';
import { ApiFailure } from '../api/reply.ts';
import { Failure } from '../diagnostic.ts';
import { alteredIntent } from '../reconcile/alterations.ts';
import { lateArguments } from '../reconcile/late-arguments.ts';
import { idIn } from '../remote/reading/answer.ts';
import type { Intent, Newcomer, Run } from '../remote/run.ts';
import { refuseToOverwrite } from '../remote/writing/overwrite.ts';
import { toApi } from '../values/to-api.ts';
import { childrenOf, entriesOf, type Fields, isFields, isScalar, UNKNOWN, type Value } from '../values/value.ts';
import type { Hook } from './hook.ts';
import { Invocation } from './invocation.ts';
import { isAnswer, jsonOf, Misfit } from './plain.ts';
import { readBack, runWriteHook } from './write.ts';

const MADE: Omit<Newcomer, 'guesses'> = { sent: undefined, answered: undefined, isMade: true };

/** Whether one object in an answer has both of these values, so that a result which has them is a copy of it. */
function holdsBoth(json: Value | undefined, id: string, name: string): boolean {
  const own = isFields(json) ? entriesOf(json) : [];
  const isCopied = idIn(json, ['id']) === id && own.some(([key, value]) => key !== 'id' && String(value) === name);
  return isCopied || childrenOf(json).some((child) => holdsBoth(child, id, name));
}

/** The id that the user has `chosen`, and any other that a hook's result has `told`. */
function idsIn(
  { identifier, name }: Resource,
  returned: Fields,
  planned: Fields,
  result: unknown,
  last: Value | undefined,
): { chosen?: string; told?: string } {
  if (!identifier) return { chosen: name };
  const holder = identifier.attribute ?? 'id';
  const [named, chosen, id] = [idIn(returned, [holder]), idIn(planned, [holder]), idIn(returned, ['id'])];
  // Where another property addresses the object, the `id` that the API answers is not that.
  const isApis =
    holder !== 'id' && (isAnswer(result) || (id !== undefined && named !== undefined && holdsBoth(last, id, named)));
  return { chosen, told: [named, isApis ? undefined : id].find((own) => own !== undefined && own !== chosen) };
}

/** The `create` hook around the inferred steps. Whatever fails, the run has all that is known of the object. */
class HookedCreate {
  readonly #run: Run;
  readonly #intent: Intent;
  readonly #invocation: Invocation<Fields>;
  #isMadeByNext = false;
  /** The hook has said which object it is since the last `next` began, which stands whatever became of that. */
  #isNamed = false;
  /** The failure of a `next` that may have made the object. */
  #doubt: unknown;

  constructor(hook: Hook, run: Run) {
    this.#run = run;
    this.#intent = run.intent;
    this.#invocation = new Invocation(hook, run.remote.session.deadline);
  }

  async #infer(alterations: Fields): Promise<void> {
    if (this.#isMadeByNext) throw new Misfit('next() would create a second object');
    if (this.#doubt) throw this.#doubt;
    const run = this.#run;
    const { newcomer, remote } = run;
    const { importOnly } = remote.subject.resource;
    if (importOnly !== undefined) throw new Misfit(`next() has no call that creates it: ${importOnly}`);
    const altered = alteredIntent(remote.subject.type, this.#intent, alterations);
    run.intent = { ...this.#intent, ...altered, changed: lateArguments(remote.subject, altered.note) };
    this.#isNamed = false;
    try {
      await run.take(remote.subject.resource.steps.create);
    } catch (thrown) {
      if (thrown instanceof ApiFailure && thrown.mayHaveWorked) this.#doubt = thrown;
      throw thrown;
    } finally {
      this.#isMadeByNext = run.newcomer !== newcomer;
    }
  }

  #setId(id: string): void {
    const run = this.#run;
    // What was read is of the former id.
    if (run.remote.address.id !== id) run.current = undefined;
    run.remote.address.id = id;
    run.newcomer ??= { ...MADE, guesses: [] };
    run.failedJob = undefined;
    this.#isNamed = true;
  }

  /** Takes the id from what the hook returned, else from what the user chose, unless a call has told it. */
  #nameBy(result: unknown): void {
    if (this.#isNamed || this.#isMadeByNext) return;
    const [run, { planned }, { deeds, inferred }] = [this.#run, this.#intent, this.#invocation];
    const { resource, type } = run.remote.subject;
    const { chosen, told } = idsIn(resource, run.returned ?? {}, planned, result, deeds.lastWrite?.json);
    // The id that was asked for counts only after a write: it may be that of an object which `next` found taken.
    const hasActed = deeds.lastWrite !== undefined || (!inferred && result !== undefined);
    if (told !== undefined && !isAnswer(result)) this.#setId(told);
    else if (run.newcomer) return;
    else if (told !== undefined) {
      // The id in an answer may be that of a job, so it counts once a read has recognised the object at it.
      const [sent, answered] = [toApi(type, planned, 'create'), jsonOf(result, 'answer')];
      run.remote.address.id = null;
      run.newcomer = { ...MADE, sent, answered, guesses: [{ id: told, isGiven: true }] };
    } else if (chosen !== undefined && hasActed) this.#setId(chosen);
  }

  async #finish(): Promise<void> {
    const [run, invocation] = [this.#run, this.#invocation];
    const { address, subject } = run.remote;
    if (!this.#isNamed) invocation.expectNoLostFailure();
    if (run.failedJob) throw run.failedJob;
    if (!run.newcomer) throw invocation.hook.failure('It did not name a new object. Call next(), or return { id }.');
    for (const name of subject.resource.operations.read.pathAttributes)
      if (address[name] === UNKNOWN && isScalar(run.returned?.[name])) address[name] = run.returned[name];
    await readBack(invocation, run, 'create');
  }

  /** It asked the API for writes, and none can have worked. What it named is then not an object of its own making. */
  get #wasRefused(): boolean {
    const { all } = this.#invocation.deeds;
    const mayHaveMade =
      this.#isMadeByNext || this.#doubt || all.some((deed) => deed.kind === 'write' && deed.mayHaveWorked);
    return !mayHaveMade && all.some(({ kind }) => kind !== 'read');
  }

  async take(): Promise<void> {
    const [run, invocation] = [this.#run, this.#invocation];
    await refuseToOverwrite(run.remote, this.#intent.planned);
    try {
      await runWriteHook(invocation, run, {
        infer: (alterations) => this.#infer(alterations),
        setId: (id) => this.#setId(id),
        onResult: (result) => this.#nameBy(result),
      });
      await this.#finish();
    } catch (thrown) {
      // In state it would be tainted, and the next apply would destroy it.
      if (this.#wasRefused) run.newcomer = undefined;
      if (run.newcomer || !(thrown instanceof Failure) || !(this.#doubt || invocation.deeds.mayHaveWritten))
        throw thrown;
      throw new ApiFailure(
        thrown.summary,
        thrown.message,
        true,
        thrown instanceof ApiFailure ? thrown.reply : undefined,
      );
    }
  }
}

export function createWithHook(hook: Hook, run: Run): Promise<void> {
  return new HookedCreate(hook, run).take();
}
