import { type HttpRequest, type HttpResponse, type Transport, TransportError } from '../../http/transport.ts';
import { diagnosticOf } from '../diagnostic.ts';
import { log } from '../log.ts';
import type { Deadline } from './deadline.ts';
import { ApiFailure, headerOf, type Reply } from './reply.ts';

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 20_000;
const FIRST_POLL_MS = 200;
const LONGEST_POLL_MS = 5000;
const DEFAULT_STALL_MS = 60_000;

export interface RetryPolicy {
  /** For messages and the log. It holds no value from the configuration. */
  label: string;
  /** Doing it twice does no harm. */
  repeatable: boolean;
  /** It has an idempotency key, so the API does it once however often it is sent. It may still take long. */
  isKeyed: boolean;
  maxRetries: number;
  stallMs: number | undefined;
  deadline: Deadline;
}

export function retryAfterMs(response: Pick<HttpResponse, 'headers'>): number | undefined {
  const value = headerOf(response, 'retry-after')?.trim() ?? '';
  const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(ms, 0);
}

export function pollDelay(attempt: number, reply?: Reply): number {
  return Math.max((reply && retryAfterMs(reply)) ?? 0, Math.min(FIRST_POLL_MS * 1.5 ** attempt, LONGEST_POLL_MS));
}

/** A 429 was not carried out. After a 5xx nobody knows, so only what is repeatable is tried again. */
function isWorthRetrying(response: HttpResponse, repeatable: boolean): boolean {
  const { status } = response;
  const isThrottled = status === 429 || (status === 403 && retryAfterMs(response) !== undefined);
  return isThrottled || (repeatable && (status === 408 || (status >= 500 && status !== 501 && status !== 505)));
}

/** Sends a request until it gets an answer that trying again would not change. */
export async function sendWithRetries(
  transport: Transport,
  request: HttpRequest,
  policy: RetryPolicy,
): Promise<HttpResponse & { followsDoubt: boolean }> {
  const { label, isKeyed, maxRetries, deadline } = policy;
  const signal = deadline.signalFor(request.method !== 'GET');
  const stallMs = policy.stallMs ?? (policy.repeatable ? DEFAULT_STALL_MS : undefined);
  const repeatable = policy.repeatable || isKeyed;
  let mayHaveWorked = false;
  const stopped = (reason: unknown): ApiFailure => {
    const { summary, detail } = diagnosticOf(reason);
    return new ApiFailure(summary, `${detail} ${label} had not answered.`, mayHaveWorked);
  };
  deadline.check();
  for (let attempt = 0; ; attempt += 1) {
    const started = Date.now();
    const result = await transport({ ...request, signal, stallMs }).catch((error: unknown) => {
      if (error instanceof TransportError) return error;
      throw error;
    });
    const isError = result instanceof TransportError;
    log('debug', `${label}: ${isError ? result.message : result.status} after ${Date.now() - started} ms`);
    const followsDoubt = mayHaveWorked;
    mayHaveWorked ||= isError ? result.maybeSent : result.status >= 500;
    // An API answers 409 to a key for as long as it works on the attempt before.
    const isWorthIt = isError
      ? !result.permanent && !signal.aborted && (repeatable || !result.maybeSent)
      : isWorthRetrying(result, repeatable) || (isKeyed && followsDoubt && result.status === 409);
    const backoff = Math.min(FIRST_WAIT_MS * 2 ** attempt, LONGEST_WAIT_MS) * (0.75 + Math.random() / 2);
    const wait = Math.max(isError ? 0 : (retryAfterMs(result) ?? 0), backoff);
    if (isWorthIt && attempt < maxRetries && wait < deadline.msLeft) {
      // Only the next attempt can tell what became of a keyed call, so Ctrl-C waits for it.
      await deadline.sleep(wait, isKeyed && mayHaveWorked).catch((reason: unknown) => {
        throw stopped(reason);
      });
      continue;
    }
    if (!isError) return { ...result, followsDoubt };
    if (signal.aborted) throw stopped(signal.reason);
    throw new ApiFailure(
      `${label} failed`,
      `${new URL(request.url).host}: ${result.message}${attempt > 0 ? `, in ${attempt + 1} attempts` : ''}.`,
      mayHaveWorked,
    );
  }
}
