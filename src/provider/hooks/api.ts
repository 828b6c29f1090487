import { ApiFailure } from '../api/reply.ts';
import { pollDelay } from '../api/retry.ts';
import { Failure } from '../diagnostic.ts';
import type { RemoteObject } from '../remote/remote-object.ts';
import type { Run } from '../remote/run.ts';
import { hookCall } from './call.ts';
import { Caller } from './caller.ts';
import { contextOf, HookFailure } from './hook.ts';
import { type Invocation, parked } from './invocation.ts';
import { plainHeaders } from './message.ts';
import { asAnswer, Misfit, plainJson } from './plain.ts';
import type { Api, ApiOptions, ResourceContext, Truthy } from './types.ts';

/** A failed call, with the hook's line. Whether the object may have been made is told by all that the hook sent. */
class CallFailure extends ApiFailure {}

function apiOf(invocation: Invocation, remote: RemoteObject, run: Run | undefined): Api {
  const { hook, deeds } = invocation;
  const { deadline } = remote.session;
  const caller = new Caller(deeds, remote, run);
  const located =
    <T>(work: () => Promise<T>) =>
    (site: Error): Promise<T> =>
      work().catch((thrown: unknown) => {
        if (!(thrown instanceof Failure) || thrown instanceof CallFailure || thrown instanceof HookFailure)
          throw thrown;
        const detail = `${thrown.message}\n\nThat was for the ${hook.name}, at ${hook.placeOf(site)}.`;
        throw new CallFailure(thrown.summary, detail, false, thrown instanceof ApiFailure ? thrown.reply : undefined);
      });
  const answer = <Answer>(
    method: string,
    path: string,
    options: ApiOptions & { body?: unknown } = {},
  ): Promise<Answer> =>
    invocation.track(
      located(async () => {
        const { json, text } = await caller.succeed(hookCall(remote, method, path, options), options.wait !== false);
        return asAnswer(json === undefined ? text || undefined : plainJson(json)) as Answer;
      }),
    );
  return {
    get: (path, options) => answer('GET', path, options),
    post: (path, body, options) => answer('POST', path, { ...options, body }),
    put: (path, body, options) => answer('PUT', path, { ...options, body }),
    patch: (path, body, options) => answer('PATCH', path, { ...options, body }),
    delete: (path, options) => answer('DELETE', path, options),
    request: (method, path, options = {}) =>
      invocation.track(
        located(async () => {
          const { status, headers, text, json } = await caller.request(hookCall(remote, method, path, options));
          return { status, headers: plainHeaders(headers), text, json: asAnswer(plainJson(json)) };
        }),
      ),
    // Not tracked: a hook may race it against a timer of its own, and return.
    waitFor: <Found>(what: string, check: () => Found | Promise<Found>) =>
      invocation.admit(
        located(async () => {
          if (typeof check !== 'function') throw new Misfit('waitFor takes what it waits for, and then a function');
          const awaited = `It was waiting for ${what}.`;
          for (let attempt = 0; !invocation.hasReturned; attempt += 1) {
            deadline.awaited = awaited;
            const found = await deadline.race(Promise.resolve(check()));
            if (!found) await deadline.sleep(pollDelay(attempt));
            if (deadline.awaited === awaited) deadline.awaited = undefined;
            if (found) return found as Truthy<Found>;
          }
          return parked();
        }),
      ),
  };
}

export function resourceContext(invocation: Invocation, remote: RemoteObject, run?: Run): ResourceContext {
  return { ...contextOf(remote.session.settings, remote.session.deadline), api: apiOf(invocation, remote, run) };
}
