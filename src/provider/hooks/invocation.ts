import type { Deadline } from '../api/deadline.ts';
import { ApiFailure, type Reply } from '../api/reply.ts';
import { Failure } from '../diagnostic.ts';
import { log } from '../log.ts';
import type { Hook } from './hook.ts';
import { Misfit, plainJson } from './plain.ts';

/** What a hook gets, after the deadline and its last call, to name the object that this call made. */
const LAST_WORDS_MS = 1000;

const pause = (ms: number): Promise<undefined> => new Promise((resolve) => setTimeout(() => resolve(undefined), ms));
const settled = async <T>(work: Promise<T>): Promise<PromiseSettledResult<T>> => (await Promise.allSettled([work]))[0];

/** One run of a resource's hook, with all that it starts. `Inferred` is what its `next` brings. */
export class Invocation<Inferred = unknown> {
  readonly hook: Hook;
  /** How the last `next` ended. */
  inferred: PromiseSettledResult<Inferred> | undefined;
  /** What the hook has done by itself since then. `write` is the last that the API accepted. */
  own: { hasCalled?: boolean; mayHaveWritten?: boolean; write?: Reply } = {};
  /** It made a write of its own before a `next`, which may have left the object busy. */
  hasPrepared = false;
  readonly #deadline: Deadline;
  readonly #pending = new Set<Promise<PromiseSettledResult<unknown>>>();
  #isInferring = false;
  #isOver = false;

  constructor(hook: Hook, deadline: Deadline) {
    this.hook = hook;
    this.#deadline = deadline;
  }

  /** Does work for the hook, and waits for it even if the hook does not. */
  track<T>(work: () => Promise<T>): Promise<T> {
    if (this.#isOver) {
      log('warn', `The ${this.hook.name} made a call after its end, which was not sent`);
      // A failure would keep a loop that retries going for ever.
      return new Promise(() => {});
    }
    // Such a loop must also let timers run.
    if (this.#deadline.hasEnded) return pause(0).then(() => Promise.reject(this.#deadline.signalFor(false).reason));
    const site = new Error();
    const outcome = work().catch((thrown: unknown) => {
      if (thrown instanceof Misfit) throw this.hook.failure(`${thrown.message}.`, site);
      const reply = thrown instanceof ApiFailure ? thrown.reply : undefined;
      throw reply ? Object.assign(thrown as ApiFailure, { status: reply.status, json: plainJson(reply.json) }) : thrown;
    });
    const watched = settled(outcome).finally(() => this.#pending.delete(watched));
    this.#pending.add(watched);
    // A promise of its own, which counts as unhandled if the hook drops it.
    return outcome.then((value) => value);
  }

  /** For `next`. */
  infer(work: () => Promise<Inferred>): Promise<Inferred> {
    return this.track(async () => {
      if (this.#isInferring) throw new Misfit('next() was called again before it had finished');
      this.#isInferring = true;
      const outcome = work();
      this.inferred = await settled(outcome);
      this.hasPrepared ||= this.own.write !== undefined;
      [this.own, this.#isInferring] = [{}, false];
      return outcome;
    });
  }

  /** The failures of what was still under way. */
  async #drain(): Promise<unknown[]> {
    const failures: unknown[] = [];
    while (this.#pending.size > 0) {
      for (const outcome of await Promise.all(this.#pending))
        if (outcome.status === 'rejected') failures.push(outcome.reason);
      // One call may lead to the next.
      await pause(0);
    }
    return failures;
  }

  /** What the hook returns. */
  async run(context: object, next: (...args: never[]) => unknown): Promise<unknown> {
    this.#deadline.check();
    const ending = settled(this.hook.invoke(context, next));
    let outcome = await this.#deadline.race(ending).catch(() => undefined);
    const failures = await this.#drain();
    const isLate = outcome === undefined;
    outcome ??= await Promise.race([ending, pause(LAST_WORDS_MS)]);
    this.#isOver = true;
    if (outcome === undefined) throw this.hook.unfinished(this.#deadline.signalFor(false).reason);
    if (outcome.status === 'rejected') throw isLate ? this.#lateFailure(outcome.reason) : outcome.reason;
    if (!isLate && failures.length > 0) throw failures[0];
    return outcome.value;
  }

  /** A library's way to say that it was aborted tells less than the reason does. */
  #lateFailure(thrown: unknown): unknown {
    const reason: Failure = this.#deadline.signalFor(false).reason;
    const isOwn = thrown instanceof Failure && thrown !== reason && thrown.summary !== this.hook.failure('').summary;
    return isOwn ? thrown : this.hook.unfinished(reason);
  }

  /** Catching the failure of `next` does not undo it. Another write of the hook's may. */
  expectNoLostFailure(): void {
    if (this.inferred?.status === 'rejected' && !this.own.write) throw this.inferred.reason;
  }
}
