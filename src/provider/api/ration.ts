import type { HttpResponse } from '../../http/transport.ts';
import { Failure } from '../diagnostic.ts';
import { log } from '../log.ts';
import type { Deadline } from './deadline.ts';
import { type Hold, Limits } from './limits.ts';
import { type Caller, inSeconds, LONG_WAIT_MS, MORE_TIME, type Pace } from './pace.ts';

const LONGEST_NAP_MS = 60_000;

/** Takes the answer, if one came. `backoffMs`: it says "too many", and its call would wait so long by itself. */
export type Settle = (response?: HttpResponse, backoffMs?: number) => void;

export const USED_UP = "The API's rate limit is used up";

interface Waiter {
  caller: Caller;
  rank: number;
  admit(settle: Settle): void;
  refuse(failure: Failure): void;
}

const resetOf = (time: number): string =>
  `at ${new Date(Math.ceil(time / 1000) * 1000).toISOString().replace('.000', '')}, in ${inSeconds(time - Date.now())}`;

/** Keeps all the calls to one origin within the limits that its answers tell of, and within the user's own. */
export class Ration {
  /** The calls that were not refused as too many. */
  served = 0;
  readonly #pace: Pace;
  readonly #limits = new Limits();
  /** The work that began first goes first, so that none starves and a write is followed by its read. */
  readonly #ranks = new WeakMap<Deadline, number>();
  #lastRank = 0;
  readonly #waiting = new Set<Waiter>();
  #timer: NodeJS.Timeout | undefined;
  #loggedUntil = 0;

  constructor(pace: Pace) {
    this.#pace = pace;
  }

  /** Returns when the call may go. It throws at once if that would be after the deadline. */
  async enter(caller: Caller): Promise<Settle> {
    const { deadline, isInDoubt } = caller;
    this.#lastRank += 1;
    const rank = this.#ranks.get(deadline) ?? this.#lastRank;
    this.#ranks.set(deadline, rank);
    const waiter: Waiter = { caller, rank, admit() {}, refuse() {} };
    const admitted = new Promise<Settle>((admit, refuse) => Object.assign(waiter, { admit, refuse }));
    this.#waiting.add(waiter);
    this.#admit();
    try {
      const reason = "It was waiting for the API's rate limit to reset.";
      if (this.#waiting.has(waiter)) await deadline.explaining(reason, deadline.race(admitted, isInDoubt));
      const settle = await admitted;
      await this.#pace.turn(caller);
      return settle;
    } catch (thrown) {
      if (this.#waiting.delete(waiter)) this.#admit();
      else await admitted.then((settle) => settle()).catch(() => undefined);
      throw thrown;
    }
  }

  /** The longest. A limit that may be another path's is no reason to fail, or to come near that, without trying. */
  #holdOn({ label, deadline }: Caller): Hold | undefined {
    return this.#limits
      .holdsOn(label)
      .filter(({ until, isOwn }) => isOwn || until - Date.now() < deadline.msLeft / 2)
      .sort((a, b) => b.until - a.until)[0];
  }

  #admit(): void {
    clearTimeout(this.#timer);
    let next = Date.now() + LONGEST_NAP_MS;
    for (const waiter of [...this.#waiting].sort((a, b) => a.rank - b.rank)) {
      const { label, deadline } = waiter.caller;
      const hold = this.#holdOn(waiter.caller);
      const isHopeless = hold?.isSure && hold.until - Date.now() >= deadline.msLeft;
      if (hold && !isHopeless) {
        next = Math.min(next, hold.until);
        if (hold.isSure) this.#announce(hold.until);
        continue;
      }
      this.#waiting.delete(waiter);
      if (!hold) waiter.admit(this.#settler(label));
      else
        waiter.refuse(
          new Failure(
            USED_UP,
            `${label} cannot wait until it resets ${resetOf(hold.until)}. Run Terraform again then. ${MORE_TIME}`,
          ),
        );
    }
    if (this.#waiting.size > 0) this.#timer = setTimeout(() => this.#admit(), Math.ceil(next - Date.now()));
  }

  #settler(label: string): Settle {
    const number = this.#limits.send(label);
    return (response, backoffMs) => {
      if (response && backoffMs === undefined) this.served += 1;
      this.#limits.hear(label, number, response, backoffMs);
      this.#admit();
    };
  }

  #announce(until: number): void {
    if (until - Math.max(Date.now(), this.#loggedUntil) < LONG_WAIT_MS) return;
    this.#loggedUntil = until;
    log('warn', `${USED_UP}, so calls wait until it resets ${resetOf(until)}`);
  }
}
