import { ApiFailure } from '../api/reply.ts';
import { Failure } from '../diagnostic.ts';
import { alteredIntent } from '../reconcile/alterations.ts';
import { lateArguments } from '../reconcile/late-arguments.ts';
import type { Intent, Newcomer, Run } from '../remote/run.ts';
import { refuseToOverwrite } from '../remote/writing/overwrite.ts';
import { toApi } from '../values/to-api.ts';
import { type Fields, isScalar, UNKNOWN } from '../values/value.ts';
import type { Hook } from './hook.ts';
import { Invocation } from './invocation.ts';
import { isAnswer, jsonOf, Misfit } from './plain.ts';
import { chosenId, returnedId } from './returned-id.ts';
import { readBack, runWriteHook } from './write.ts';

const MADE: Omit<Newcomer, 'guesses'> = { sent: undefined, answered: undefined, isMade: true };

/** The `create` hook around the inferred steps. Whatever fails, the run has all that is known of the object. */
class HookedCreate {
  readonly #run: Run;
  readonly #intent: Intent;
  readonly #invocation: Invocation<Fields>;
  #isMadeByNext = false;
  /** How many deeds there were when the hook last said which object it is. */
  #namedAt: number | undefined;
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
    this.#namedAt = this.#invocation.deeds.all.length;
  }

  /** Takes the id from what the hook returned, else from what the user chose, unless a call has told it. */
  #nameBy(result: unknown): void {
    if (this.#namedAt !== undefined || this.#isMadeByNext) return;
    const [run, { planned }, { deeds, inferred }] = [this.#run, this.#intent, this.#invocation];
    const { resource, type } = run.remote.subject;
    const chosen = chosenId(resource, planned);
    const told = returnedId(resource, run.returned ?? {}, chosen, result, deeds.lastWrite?.json);
    // The id that was asked for may be that of an object which the API found taken.
    const isOutsideApi = !inferred && deeds.writes.length === 0 && result !== undefined;
    const hasActed = this.#refusedAt === undefined && (deeds.lastWrite !== undefined || isOutsideApi);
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
    const { inferred, hook } = invocation;
    const isNamedLast = (this.#namedAt ?? -1) > invocation.deeds.all.findLastIndex(({ kind }) => kind === 'next');
    if (!isNamedLast) invocation.expectNoLostFailure();
    if (run.failedJob) throw run.failedJob;
    if (!run.newcomer && inferred?.status === 'rejected') throw inferred.reason;
    if (!run.newcomer) throw hook.failure('It did not name a new object. Call next() or setId(), or return { id }.');
    if ((this.#refusedAt ?? -1) >= (this.#namedAt ?? Infinity))
      throw hook.failure('The API refused to create the object that it named.');
    for (const name of subject.resource.operations.read.pathAttributes)
      if (address[name] === UNKNOWN && isScalar(run.returned?.[name])) address[name] = run.returned[name];
    await readBack(invocation, run, 'create');
  }

  /** Where among the deeds the API last refused to create it, unless it has created it since. */
  get #refusedAt(): number | undefined {
    const { all } = this.#invocation.deeds;
    const at = all.findLastIndex((deed) => deed.kind === 'next' || (deed.kind === 'write' && deed.isCreate));
    const last = all[at];
    const mayHaveWorked = last?.kind === 'write' ? last.mayHaveWorked : this.#isMadeByNext || this.#doubt !== undefined;
    const isMade =
      this.#isMadeByNext || this.#invocation.deeds.writes.some(({ isCreate, accepted }) => isCreate && accepted);
    return at === -1 || mayHaveWorked || isMade ? undefined : at;
  }

  /** Whether the id is that of an object which was there before. In state it would be tainted, and so destroyed. */
  get #namesAnother(): boolean {
    const { remote } = this.#run;
    const { all, writes } = this.#invocation.deeds;
    const isChosen = remote.address.id === chosenId(remote.subject.resource, this.#intent.planned);
    const refusedAt = this.#refusedAt;
    if (refusedAt === undefined)
      return isChosen && !this.#isMadeByNext && writes.length > 0 && !writes.some(({ mayHaveWorked }) => mayHaveWorked);
    // Only a write between the refusal and the naming can have made it in another way.
    return isChosen || !all.slice(refusedAt, this.#namedAt).some((deed) => deed.kind === 'write' && deed.mayHaveWorked);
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
      if (this.#namesAnother) run.newcomer = undefined;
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
