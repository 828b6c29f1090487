import type { Deadline } from '../api/deadline.ts';
import { ApiFailure } from '../api/reply.ts';
import { Failure } from '../diagnostic.ts';
import { log } from '../log.ts';
import { Deeds } from './deeds.ts';
import { type Hook, HookFailure } from './hook.ts';
import { Misfit, plainJson } from './plain.ts';

/** What a hook gets, after the deadline and its last call, to name the object that this call made. */
const LAST_WORDS_MS = 1000;

const pause = (ms: number): Promise<undefined> => new Promise((resolve) => setTimeout(() => resolve(undefined), ms));
const settled = async <T>(work: Promise<T>): Promise<PromiseSettledResult<T>> => (await Promise.allSettled([work]))[0];

/** For code that goes on after its hook. A failure would keep a loop that retries going for ever. */
export const parked = (): Promise<never> => new Promise(() => {});

/** One run of a resource's hook, with all that it starts. `Inferred` is what its `next` brings. */
export class Invocation<Inferred = unknown> {
  readonly hook: Hook;
  readonly deeds = new Deeds();
  /** How the last `next` ended. */
  inferred: PromiseSettledResult<Inferred> | undefined;
  hasReturned = false;
  readonly #deadline: Deadline;
  readonly #pending = new Set<Promise<unknown>>();
  #isInferring = false;
  #isOver = false;

  constructor(hook: Hook, deadline: Deadline) {
    this.hook = hook;
    this.#deadline = deadline;
  }

  /** A misfit is the hook's own fault, at the place where it asked. */
  #blamed(thrown: unknown, site: Error): unknown {
    return thrown instanceof Misfit ? this.hook.failure(`${thrown.message}.`, site) : thrown;
  }

  /** Does work that the hook asks for, if its time is not up. `work` gets an error that has the place of the asking. */
  admit<T>(work: (site: Error) => Promise<T>): Promise<T> {
    if (this.#isOver) {
      log('warn', `The ${this.hook.name} made a call after its end, which was not sent`);
      return parked();
    }
    // A loop that retries must let timers run.
    if (this.#deadline.hasEnded) return pause(0).then(() => Promise.reject(this.#deadline.signalFor(false).reason));
    const site = new Error();
    return work(site).catch((thrown: unknown) => {
      if (!(thrown instanceof ApiFailure && thrown.reply)) throw this.#blamed(thrown, site);
      throw Object.assign(thrown, { status: thrown.reply.status, json: plainJson(thrown.reply.json) });
    });
  }

  /** As `admit`, and waits for the work even if the hook does not. If the hook drops its failure, that counts as unhandled. */
  track<T>(work: (site: Error) => Promise<T>): Promise<T> {
    return this.admit((site) => {
      const outcome = work(site);
      const watched = settled(outcome).finally(() => this.#pending.delete(watched));
      this.#pending.add(watched);
      return outcome;
    });
  }

  /** For `next`. */
  infer(work: () => Promise<Inferred>): Promise<Inferred> {
    return this.track(async (site) => {
      if (this.#isInferring) throw new Misfit('next() was called again before it had finished');
      this.#isInferring = true;
      const outcome = work().catch((thrown: unknown) => {
        throw this.#blamed(thrown, site);
      });
      this.inferred = await settled(outcome);
      this.deeds.add({ kind: 'next' });
      this.#isInferring = false;
      return outcome;
    });
  }

  async #drain(): Promise<void> {
    while (this.#pending.size > 0) {
      await Promise.all(this.#pending);
      // One call may lead to the next, or to an error that nothing catches.
      await pause(0);
    }
  }

  /** The hook's result. `onResult` gets it even if something else that the hook started has failed. */
  async run(
    context: object,
    next: (...args: never[]) => unknown,
    onResult?: (result: unknown) => void,
  ): Promise<unknown> {
    this.#deadline.check();
    const strays: unknown[] = [];
    const ending = settled(this.hook.invoke([context, next], (thrown) => strays.push(thrown)));
    const inTime = await this.#deadline.race(ending).catch(() => undefined);
    this.hasReturned = inTime !== undefined;
    await this.#drain();
    const outcome = inTime ?? (await Promise.race([ending, pause(LAST_WORDS_MS)]));
    this.#isOver = true;
    const { reason } = this.#deadline.signalFor(false);
    if (outcome === undefined) throw this.hook.unfinished(reason);
    if (outcome.status === 'fulfilled') {
      onResult?.(outcome.value);
      if (strays.length > 0) throw strays[0];
      return outcome.value;
    }
    // A library's way to say that it was aborted tells less than the reason does.
    const isTelling =
      outcome.reason instanceof Failure && !(outcome.reason instanceof HookFailure) && outcome.reason !== reason;
    throw inTime || isTelling ? outcome.reason : this.hook.unfinished(reason);
  }

  /** Catching the failure of `next` does not undo it. Another write of the hook's may. */
  expectNoLostFailure(): void {
    if (this.inferred?.status === 'rejected' && !this.deeds.lastWrite) throw this.inferred.reason;
  }
}
