import { Failure } from '../diagnostic.ts';

const MAX_TIMER_MS = 2 ** 31 - 1;
/** After Ctrl-C, a write that is under way may still bring the id of a new object. */
const GRACE_MS = 30_000;

/** When one piece of work must end: at its timeout, or when Terraform is interrupted. */
export class Deadline {
  readonly #ended = new AbortController();
  readonly #abandoned = new AbortController();
  readonly #timers: NodeJS.Timeout[] = [];
  readonly #endsAt: number;

  constructor(action: string, ms: number) {
    this.#endsAt = Date.now() + ms;
    const expire = (): void => {
      const failure = new Failure(
        `The ${action} timed out`,
        `It did not finish within ${ms / 1000} s. A resource's "timeouts" block can allow more.`,
      );
      this.#ended.abort(failure);
      this.#abandoned.abort(failure);
    };
    this.#timers.push(setTimeout(expire, Math.min(ms, MAX_TIMER_MS)));
  }

  interrupt(): void {
    const failure = new Failure('Interrupted', 'Terraform was asked to stop before the work was finished.');
    this.#ended.abort(failure);
    this.#timers.push(setTimeout(() => this.#abandoned.abort(failure), GRACE_MS));
  }

  get msLeft(): number {
    return this.#endsAt - Date.now();
  }

  signalFor(isWrite: boolean): AbortSignal {
    return (isWrite ? this.#abandoned : this.#ended).signal;
  }

  /** `isWrite`: a write is under way, so Ctrl-C leaves it some time. */
  check(isWrite = false): void {
    this.signalFor(isWrite).throwIfAborted();
  }

  async sleep(ms: number, isWrite = false): Promise<void> {
    const signal = this.signalFor(isWrite);
    this.check(isWrite);
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, Math.min(ms, MAX_TIMER_MS));
      signal.addEventListener('abort', wake);
    });
    this.check(isWrite);
  }

  close(): void {
    for (const timer of this.#timers) clearTimeout(timer);
  }
}
