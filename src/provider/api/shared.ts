import type { Deadline } from './deadline.ts';

/** What nobody has asked for since is dropped, as something outside Terraform may have been waited for meanwhile. */
const IDLE_MS = 5000;
/** Nothing that was fetched answers for longer. */
export const OLDEST_MS = 5 * 60_000;

/**
 * Who asks. A `reader` is content with any fetch since the last write, once: one that asks again wants news.
 * `anyone` is the same for those that cannot be told apart. Without either, the fetch must start after the asking.
 */
export type Asker = { reader: string } | 'anyone' | undefined;

interface Fetch {
  result: Promise<unknown>;
  /** By `Shared`'s own clock. */
  tick: number;
  startedAt: number;
  /** That of the work which started it. */
  deadline: Deadline;
  readers: Set<string>;
  /** Set once it has ended. */
  expiry?: NodeJS.Timeout;
}

/** Lets one fetch answer for many. What a write touches cannot be known, so each ends all sharing. */
export class Shared {
  readonly #fetches = new Map<string, Fetch>();
  #clock = 0;
  #writtenAt = 0;

  /** Changes with each write. What was fetched under another value may be out of date. */
  get era(): number {
    return this.#writtenAt;
  }

  #tick(): number {
    this.#clock += 1;
    return this.#clock;
  }

  async write<T>(send: () => Promise<T>): Promise<T> {
    this.#writtenAt = this.#tick();
    return send().finally(() => {
      this.#writtenAt = this.#tick();
    });
  }

  /** `isKept` says whether a result may also answer those who ask later. */
  async fetch<T>(
    key: string,
    { asker, deadline }: { asker: Asker; deadline: Deadline },
    load: () => Promise<T>,
    isKept: (result: T) => boolean,
  ): Promise<T> {
    const reader = typeof asker === 'object' ? asker.reader : undefined;
    const wantsNews = asker === undefined || (reader !== undefined && this.#fetches.get(key)?.readers.has(reader));
    const after = wantsNews ? this.#tick() : this.#writtenAt;
    for (let known = this.#fetches.get(key); known; known = this.#fetches.get(key)) {
      const suits = known.tick > after && Date.now() - known.startedAt < OLDEST_MS;
      if (!suits && known.expiry) break;
      if (suits && reader !== undefined) known.readers.add(reader);
      known.expiry?.refresh();
      // Those who cannot use one that is under way wait for its end, and then share the next.
      const [outcome] = await deadline.race(Promise.allSettled([known.result]));
      if (suits && outcome.status === 'fulfilled') return outcome.value as T;
      if (suits && outcome.status === 'rejected' && !known.deadline.hasEnded) throw outcome.reason;
    }
    // What is read around a write is soon out of date.
    return this.#start(key, deadline, reader, load, (result) => asker !== undefined && isKept(result));
  }

  #start<T>(
    key: string,
    deadline: Deadline,
    reader: string | undefined,
    load: () => Promise<T>,
    isKept: (result: T) => boolean,
  ): Promise<T> {
    clearTimeout(this.#fetches.get(key)?.expiry);
    const drop = (): boolean => this.#fetches.delete(key);
    const tick = this.#tick();
    const result = load().then(
      (loaded) => {
        if (isKept(loaded)) own.expiry = setTimeout(drop, IDLE_MS).unref();
        else drop();
        return loaded;
      },
      (thrown: unknown) => {
        drop();
        throw thrown;
      },
    );
    const readers = new Set(reader === undefined ? [] : [reader]);
    const own: Fetch = { result, tick, startedAt: Date.now(), deadline, readers };
    this.#fetches.set(key, own);
    return result;
  }
}

/** What is kept by name for as long as the provider stays configured, which is one plan or one apply. */
export class PerRun<T> {
  readonly #runs = new WeakMap<Shared, Map<string, T>>();

  of({ shared }: { shared: Shared }): Map<string, T> {
    const own = this.#runs.get(shared) ?? new Map<string, T>();
    this.#runs.set(shared, own);
    return own;
  }
}
