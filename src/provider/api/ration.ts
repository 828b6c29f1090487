import type { HttpResponse } from '../../http/transport.ts';
import { Failure } from '../diagnostic.ts';
import { log } from '../log.ts';
import { type Caller, inSeconds, LONG_WAIT_MS, type Pace } from './pace.ts';
import { type Quota, quotaIn, retryAfterMs } from './quota.ts';

/** After a pause one call goes first, to learn what is left. The others wait this long for its answer. */
const PROBE_MS = 1000;
/** A reset that is given in whole seconds moves by up to one from answer to answer. */
const DRIFT_MS = 2000;

/** One of an API's limits, as it was last heard of. */
interface Bucket {
  remaining: number;
  /** When a call may go again, once nothing remains. */
  opensAt: number;
  /** The reset as it was first and last told. It moves where the limit refills bit by bit. */
  resets?: { first: number; last: number };
  /** How many calls had been sent by then. */
  heardAt: number;
  isProbed?: boolean;
  isLogged?: boolean;
}

/** Takes the answer, if one came. `refusedForMs`: it says "too many", and all calls are to wait at least so long. */
export type Settle = (response?: HttpResponse, refusedForMs?: number) => void;

const resetOf = (time: number): string =>
  `at ${new Date(Math.ceil(time / 1000) * 1000).toISOString().replace('.000', '')}, in ${inSeconds(time - Date.now())}`;

/** Keeps all the calls to one origin within the limits that its answers tell of, and within the user's own. */
export class Ration {
  /** The calls that were not refused as too many. */
  served = 0;
  readonly #pace: Pace;
  readonly #buckets = new Map<string, Bucket>();
  /** The limit that each kind of call was seen to count against. Others are taken to count against the last one. */
  readonly #names = new Map<string, string>();
  #lastName = '';
  #sent = 0;
  #inFlight = 0;
  readonly #waiting = new Set<() => void>();

  constructor(pace: Pace) {
    this.#pace = pace;
  }

  /** Returns when the call may go. It throws at once if that would be after the deadline. */
  async enter(caller: Caller): Promise<Settle> {
    do {
      while (this.#holding(caller)) await this.#pause(caller);
      await this.#pace.turn(caller);
    } while (this.#holding(caller));
    const bucket = this.#bucketOf(caller);
    if (bucket && bucket.remaining <= this.#inFlight && bucket.opensAt <= Date.now())
      Object.assign(bucket, { remaining: 0, opensAt: Date.now() + PROBE_MS, isProbed: true });
    this.#inFlight += 1;
    this.#sent += 1;
    const number = this.#sent;
    return (response, refusedForMs) => {
      this.#inFlight -= 1;
      if (response) this.#hear(caller.label, number, response, refusedForMs);
      for (const wake of this.#waiting) wake();
    };
  }

  #bucketOf({ label }: Caller): Bucket | undefined {
    return this.#buckets.get(this.#names.get(label) ?? this.#lastName);
  }

  #holding(caller: Caller): Bucket | undefined {
    const bucket = this.#bucketOf(caller);
    const wait = bucket && bucket.remaining <= this.#inFlight ? bucket.opensAt - Date.now() : 0;
    // A limit that may be another path's is no reason to fail without trying.
    const isHopeless = wait >= caller.deadline.msLeft && !this.#names.has(caller.label);
    return wait > 0 && !isHopeless ? bucket : undefined;
  }

  async #pause(caller: Caller): Promise<void> {
    const { label, deadline, isInDoubt } = caller;
    const bucket = this.#bucketOf(caller);
    if (!bucket) return;
    const wait = bucket.opensAt - Date.now();
    // Until the calls in flight have answered, it is not known that they have used up the rest.
    const isSure = bucket.remaining <= 0 && !bucket.isProbed;
    if (isSure && wait >= deadline.msLeft)
      throw new Failure(
        "The API's rate limit is used up",
        `It resets ${resetOf(bucket.opensAt)}, and ${label} cannot wait so long. Run Terraform again then, or allow more in the resource's "timeouts" block.`,
      );
    if (isSure && wait >= LONG_WAIT_MS && !bucket.isLogged) {
      bucket.isLogged = true;
      log('warn', `The API's rate limit is used up, so calls wait until it resets ${resetOf(bucket.opensAt)}`);
    }
    let wake = (): void => {};
    const answered = new Promise<void>((resolve) => {
      wake = resolve;
    });
    this.#waiting.add(wake);
    await deadline
      .explaining(
        "It was waiting for the API's rate limit to reset.",
        deadline.sleep(Math.ceil(wait), isInDoubt, answered),
      )
      .finally(() => this.#waiting.delete(wake));
  }

  #hear(label: string, number: number, response: HttpResponse, refusedForMs: number | undefined): void {
    const quota = quotaIn(response);
    const isRefused = refusedForMs !== undefined;
    if (!isRefused) this.served += 1;
    const name = quota?.name ?? this.#names.get(label) ?? this.#lastName;
    const known = this.#buckets.get(name);
    // Answers overtake each other, so one to a call that was already under way can only lower what is left.
    const isNews = !known || number > known.heardAt;
    const heard = isRefused ? refused(response, quota, refusedForMs) : quota && counted(quota, known);
    if (!heard) {
      if (isNews && known?.isProbed) this.#buckets.delete(name);
      return;
    }
    this.#names.set(label, name);
    this.#lastName = name;
    const isTighter = known && (heard.remaining < known.remaining || (isRefused && heard.opensAt > known.opensAt));
    if (isNews || isTighter)
      this.#buckets.set(name, { ...heard, heardAt: this.#sent, isLogged: !isNews && known?.isLogged });
  }
}

type Heard = Pick<Bucket, 'remaining' | 'opensAt' | 'resets'>;

function refused(response: HttpResponse, quota: Quota | undefined, leastMs: number): Heard {
  const told = retryAfterMs(response) ?? (quota?.remaining === 0 ? quota.resetsInMs : undefined) ?? 0;
  return { remaining: 0, opensAt: Date.now() + Math.max(told, leastMs) };
}

function counted({ remaining, limit, resetsInMs }: Quota, known: Bucket | undefined): Heard | undefined {
  if (resetsInMs === undefined) return undefined;
  const last = Date.now() + resetsInMs;
  const first = known?.resets && known.resets.last > Date.now() + DRIFT_MS ? known.resets.first : last;
  // There the reset is when it will be full again, and the next call need only wait for its own share.
  const refills = last - first > DRIFT_MS && limit !== undefined && limit > 0;
  return { remaining, opensAt: refills ? Date.now() + resetsInMs / limit : last, resets: { first, last } };
}
