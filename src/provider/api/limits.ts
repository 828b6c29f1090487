import type { HttpResponse } from '../../http/transport.ts';
import { type Quota, quotaIn, retryAfterMs } from './quota.ts';

/** At a reset one call goes first, to learn what is left. The others wait this long for its answer. */
const PROBE_MS = 1000;
/** A longer wait is worth one refusal, to learn whether the limit refills bit by bit. */
const LONG_WINDOW_MS = 65_000;
const LONGEST_REFILL_MS = 5000;
/** Another client may take what has been refilled. */
const REFILL_TRIES = 3;

/** One of an API's limits, as it was last heard of. */
interface Bucket {
  remaining: number;
  resetsAt: number;
  /** When a call may go again, once nothing remains. Before the reset, that is a guess. */
  opensAt: number;
  /** How many more such guesses may fail. */
  tries: number;
  /** The kinds of call whose own answers said that nothing remains. */
  emptyFor: Set<string>;
  /** How many calls had been sent by then. */
  heardAt: number;
  isProbed?: boolean;
}

/** Why a call may not go yet. */
export interface Hold {
  until: number;
  /** The API named that time, and no answer that is on its way can change it. */
  isSure: boolean;
  /** The API said so of this kind of call. Otherwise the limit may be another path's. */
  isOwn: boolean;
}

/** What the answers of one origin have said of its rate limits. A `label` is a kind of call: its method and path. */
export class Limits {
  readonly #buckets = new Map<string, Bucket>();
  /** The limit that each label was seen to count against. Others are taken to count against the last one. */
  readonly #names = new Map<string, string>();
  #lastName = '';
  /** By the label that was refused. */
  readonly #pauses = new Map<string, { until: number; isTold: boolean }>();
  #sent = 0;
  #inFlight = 0;

  #nameOf(label: string): string {
    return this.#names.get(label) ?? this.#lastName;
  }

  holdsOn(label: string): Hold[] {
    const now = Date.now();
    for (const [own, { until }] of this.#pauses) if (until <= now) this.#pauses.delete(own);
    const holds = [...this.#pauses].map(([own, { until, isTold }]) => ({
      until,
      isSure: isTold,
      isOwn: own === label,
    }));
    const bucket = this.#buckets.get(this.#nameOf(label));
    if (!bucket || bucket.remaining > this.#inFlight || bucket.opensAt <= now) return holds;
    const { remaining, opensAt, resetsAt, isProbed, emptyFor } = bucket;
    const isSure = remaining === 0 && !isProbed && opensAt === resetsAt;
    return [...holds, { until: opensAt, isSure, isOwn: remaining > 0 || emptyFor.has(label) }];
  }

  /** Counts a call that is about to go, and gives its number. */
  send(label: string): number {
    const bucket = this.#buckets.get(this.#nameOf(label));
    if (bucket && bucket.remaining <= this.#inFlight && bucket.opensAt <= Date.now())
      Object.assign(bucket, { remaining: 0, opensAt: Date.now() + PROBE_MS, isProbed: true });
    this.#inFlight += 1;
    this.#sent += 1;
    return this.#sent;
  }

  /** `backoffMs`: the call was refused as too many, and would wait so long by itself. */
  hear(label: string, number: number, response?: HttpResponse, backoffMs?: number): void {
    this.#inFlight -= 1;
    if (!response) return;
    const quota = quotaIn(response);
    const isRefused = backoffMs !== undefined;
    const toldMs = isRefused ? retryAfterMs(response) : undefined;
    // The time to retry at comes before that of the reset.
    this.#count(label, number, toldMs && quota?.remaining === 0 ? undefined : quota, isRefused);
    if (!isRefused || (!toldMs && quota?.remaining === 0 && quota.resetsInMs)) return;
    const until = Date.now() + (toldMs || backoffMs);
    if (until > (this.#pauses.get(label)?.until ?? 0)) this.#pauses.set(label, { until, isTold: Boolean(toldMs) });
  }

  #count(label: string, number: number, quota: Quota | undefined, isRefused: boolean): void {
    const name = quota ? `${quota.name} ${quota.limit}` : this.#nameOf(label);
    const known = this.#buckets.get(name);
    // Answers overtake each other, so one to a call that was already under way can only lower what is left.
    const isNews = !known || number > known.heardAt;
    if (quota?.resetsInMs === undefined) {
      if (isNews && known?.isProbed) this.#buckets.delete(name);
      return;
    }
    const { remaining, limit, resetsInMs } = quota;
    this.#names.set(label, name);
    this.#lastName = name;
    const unexpired = known && known.resetsAt > Date.now() ? known : undefined;
    const emptyFor = remaining === 0 && unexpired ? unexpired.emptyFor : new Set<string>();
    if (remaining === 0) emptyFor.add(label);
    if (!isNews && remaining >= known.remaining && !isRefused) return;

    // Where a limit refills, its reset is when it will be full, and a call need only wait for its own share.
    const hasRefilled = unexpired?.isProbed === true && !isRefused;
    const before = unexpired?.tries ?? 1;
    const tries = hasRefilled ? REFILL_TRIES : before - Number(isRefused && isNews && known?.isProbed === true);
    const shareMs = limit ? resetsInMs / limit : Infinity;
    const mayRefill = tries > 0 && resetsInMs > LONG_WINDOW_MS && shareMs <= LONGEST_REFILL_MS;
    const resetsAt = Date.now() + resetsInMs;
    const opensAt = mayRefill ? Date.now() + shareMs * (tries === REFILL_TRIES ? 1 : 2) : resetsAt;
    this.#buckets.set(name, { remaining, resetsAt, opensAt, tries, emptyFor, heardAt: this.#sent });
  }
}
