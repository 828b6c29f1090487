import { ApiFailure, type Reply } from '../api/reply.ts';
import { pollDelay } from '../api/retry.ts';
import { expectNoFailure } from '../api/verdict.ts';
import { Failure } from '../diagnostic.ts';
import { noteCreated, sparingAnswer } from '../remote/ids/newcomer.ts';
import { acceptedOf } from '../remote/jobs/naming.ts';
import type { RemoteObject } from '../remote/remote-object.ts';
import { awaitOutcome, NO_INTENT, type Run } from '../remote/run.ts';
import { newRun } from '../remote/runner.ts';
import { inTurn } from '../remote/writing/in-turn.ts';
import { hideByName, hideMisplaced } from '../secrets.ts';
import { type HookCall, hookCall } from './call.ts';
import { contextOf } from './hook.ts';
import type { Invocation } from './invocation.ts';
import { plainHeaders } from './message.ts';
import { Misfit, plainJson } from './plain.ts';
import type { Api, ApiOptions, ResourceContext } from './types.ts';

/** The answers that `api` gave. The `id` of one need not be the object's. */
export const ANSWERS = new WeakSet<object>();

const isUnmade = ({ intent, newcomer }: Run): boolean => intent !== NO_INTENT && !intent.prior && !newcomer;

/** A hook's calls for one object. Without a `run` it is a read, which may be inside a write's turn and so takes none. */
class Caller {
  readonly #invocation: Invocation;
  readonly #remote: RemoteObject;
  readonly #run: Run | undefined;

  constructor(invocation: Invocation, remote: RemoteObject, run: Run | undefined) {
    this.#invocation = invocation;
    this.#remote = remote;
    this.#run = run;
  }

  /** Any status is returned. */
  async send({ operation, values, options }: HookCall): Promise<Reply> {
    const { own } = this.#invocation;
    const { session, subject } = this.#remote;
    const isWrite = operation.method !== 'GET' && this.#run !== undefined;
    own.hasCalled = true;
    const sending = isWrite
      ? this.#remote.attempt(operation, options, values)
      : session.send(operation, values, { ...options, isRead: true });
    const reply = await sending.catch((thrown: unknown) => {
      own.mayHaveWritten ||= isWrite && thrown instanceof ApiFailure && thrown.mayHaveWorked;
      throw thrown;
    });
    own.mayHaveWritten ||= isWrite && (reply.status < 400 || reply.status >= 500 || reply.followsDoubt);
    if (isWrite && reply.status < 400) own.write = reply;
    hideByName(reply.json);
    hideMisplaced(subject.type, reply.json);
    return reply;
  }

  async succeed(call: HookCall, followsJob: boolean): Promise<Reply> {
    const [remote, run, { operation }] = [this.#remote, this.#run, call];
    if (!run || operation.method === 'GET')
      return expectNoFailure(operation, remote.session.expectSuccess(operation, await this.send(call)), {
        form: 'bare',
      });
    const replies: Reply[] = [];
    await inTurn(run, isUnmade(run) ? 'create' : 'update', async () => {
      replies.push(await this.#write(call, run, followsJob ? [call.job] : []));
    });
    return replies[0] as Reply;
  }

  async #write(call: HookCall, run: Run, waits: HookCall['job'][]): Promise<Reply> {
    const { remote } = run;
    const { operation, options } = call;
    const { write } = this.#invocation.own;
    const send = async (): Promise<Reply> => {
      const reply = await this.send(call);
      this.#invocation.own.write = write;
      remote.expectDone(operation, reply, { form: 'bare' });
      this.#invocation.own.write = reply;
      return reply;
    };
    if (!this.#createsBy(call)) {
      const reply = await send();
      // A run of its own, as `next` may be under way.
      const side = newRun(remote);
      await awaitOutcome(side, acceptedOf(remote, operation, reply, waits, options.body));
      run.warnings.push(...side.warnings);
      return reply;
    }
    const reply = await sparingAnswer(run, options.body, send);
    await awaitOutcome(run, noteCreated(run, { waits }, options.body, reply));
    return reply;
  }

  /** Whether a call makes the object. Its id then reaches state even if the hook never names it. */
  #createsBy({ known }: HookCall): boolean {
    const run = this.#run;
    return known === this.#remote.subject.resource.operations.create && run !== undefined && isUnmade(run);
  }
}

function apiOf(invocation: Invocation, remote: RemoteObject, run: Run | undefined): Api {
  const { hook } = invocation;
  const { deadline } = remote.session;
  const caller = new Caller(invocation, remote, run);
  const located = <T>(work: () => Promise<T>): Promise<T> => {
    const site = new Error();
    return invocation.track(() =>
      work().catch((thrown: unknown) => {
        if (!(thrown instanceof Failure) || thrown.message.includes(`the ${hook.name}, at `)) throw thrown;
        const detail = `${thrown.message}\n\nThat was for the ${hook.name}, at ${hook.placeOf(site)}.`;
        // Whether the object may have been made is told by all that the hook sent, and not by this call.
        throw new ApiFailure(thrown.summary, detail, false, thrown instanceof ApiFailure ? thrown.reply : undefined);
      }),
    );
  };
  const answer = <Answer>(
    method: string,
    path: string,
    options: ApiOptions & { body?: unknown } = {},
  ): Promise<Answer> =>
    located(async () => {
      const call = hookCall(remote, method, path, options);
      const reply = await caller.succeed(call, options.wait !== false);
      const json = reply.json === undefined ? reply.text || undefined : plainJson(reply.json);
      if (json instanceof Object) ANSWERS.add(json);
      return json as Answer;
    });
  return {
    get: (path, options) => answer('GET', path, options),
    post: (path, body, options) => answer('POST', path, { ...options, body }),
    put: (path, body, options) => answer('PUT', path, { ...options, body }),
    patch: (path, body, options) => answer('PATCH', path, { ...options, body }),
    delete: (path, options) => answer('DELETE', path, options),
    request: (method, path, options = {}) =>
      located(async () => {
        const { status, headers, text, json } = await caller.send(hookCall(remote, method, path, options));
        return { status, headers: plainHeaders(headers), text, json: plainJson(json) };
      }),
    waitFor: (what, check) =>
      located(async () => {
        if (typeof check !== 'function') throw new Misfit('waitFor takes what it waits for, and then a function');
        for (let attempt = 0; ; attempt += 1) {
          deadline.awaited = `It was waiting for ${what}.`;
          const found = await deadline.race(Promise.resolve(check())).finally(() => {
            deadline.awaited = undefined;
          });
          if (found) return found;
          await deadline.explaining(`It was waiting for ${what}.`, deadline.sleep(pollDelay(attempt)));
        }
      }),
  };
}

export function resourceContext(invocation: Invocation, remote: RemoteObject, run?: Run): ResourceContext {
  return { ...contextOf(remote.session.settings, remote.session.deadline), api: apiOf(invocation, remote, run) };
}
