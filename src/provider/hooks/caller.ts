import { createStepOf } from '../../model/index.ts';
import { ApiFailure, type Reply } from '../api/reply.ts';
import { expectNoFailure } from '../api/verdict.ts';
import { noteIfNamed } from '../remote/ids/newcomer.ts';
import { acceptedOf } from '../remote/jobs/naming.ts';
import type { RemoteObject } from '../remote/remote-object.ts';
import { awaitOutcome, NO_INTENT, type Run } from '../remote/run.ts';
import { newRun } from '../remote/runner.ts';
import { createBy } from '../remote/steps/create.ts';
import { inTurn } from '../remote/writing/in-turn.ts';
import { hideByName, hideMisplaced } from '../secrets.ts';
import type { HookCall } from './call.ts';
import type { Deed, Deeds, Write } from './deeds.ts';

const isUnmade = ({ intent, newcomer }: Run): boolean => intent !== NO_INTENT && !intent.prior && !newcomer;

/** A hook's calls for one object. Without a `run` it is a read, which may be inside a write's turn and so takes none. */
export class Caller {
  readonly #deeds: Deeds;
  readonly #remote: RemoteObject;
  readonly #run: Run | undefined;

  constructor(deeds: Deeds, remote: RemoteObject, run: Run | undefined) {
    this.#deeds = deeds;
    this.#remote = remote;
    this.#run = run;
  }

  /** Any status is returned. */
  async request(call: HookCall): Promise<Reply> {
    const run = this.#runOfWrite(call);
    if (!run) return this.#read(call);
    const reply = await this.#write(call, (own) => own.status < 400);
    if (this.#creates(call, run)) noteIfNamed(run, call.options.body, reply);
    return reply;
  }

  /** Throws unless the call succeeds. */
  async succeed(call: HookCall, followsJob: boolean): Promise<Reply> {
    const [remote, run, { operation, options }] = [this.#remote, this.#runOfWrite(call), call];
    if (!run)
      return expectNoFailure(operation, remote.session.expectSuccess(operation, await this.#read(call)), {
        form: 'bare',
      });
    const waits = followsJob ? [call.job] : [];
    const send = (): Promise<Reply> =>
      this.#write(call, (reply) => Boolean(remote.expectDone(operation, reply, { form: 'bare' })));
    if (this.#creates(call, run))
      return createBy({ ...createStepOf(remote.subject.resource), waits }, run, options.body, send);
    return inTurn(run, isUnmade(run) ? 'create' : 'update', async () => {
      const reply = await send();
      // A run of its own, as `next` may be under way.
      const side = newRun(remote);
      await awaitOutcome(side, acceptedOf(remote, operation, reply, waits, options.body));
      run.warnings.push(...side.warnings);
      return reply;
    });
  }

  #runOfWrite({ operation }: HookCall): Run | undefined {
    return operation.method === 'GET' ? undefined : this.#run;
  }

  /** The id that such a call gives reaches state even if the hook never names it. */
  #creates({ known }: HookCall, run: Run): boolean {
    return known === this.#remote.subject.resource.operations.create && isUnmade(run);
  }

  async #read({ operation, values, options, known }: HookCall): Promise<Reply> {
    const { session, lookup } = this.#remote;
    const deed = this.#deeds.add<Deed & { kind: 'read' }>({ kind: 'read', isOwnRead: known === lookup.read });
    deed.reply = this.#hidden(await session.send(operation, values, { ...options, isRead: true }));
    return deed.reply;
  }

  async #write({ operation, values, options, known }: HookCall, isAccepted: (reply: Reply) => boolean): Promise<Reply> {
    const isCreate = known === this.#remote.subject.resource.operations.create;
    const deed = this.#deeds.add<Write>({ kind: 'write', sent: options.body, isCreate, mayHaveWorked: false });
    try {
      const reply = this.#hidden(await this.#remote.attempt(operation, options, values));
      if (isAccepted(reply)) deed.accepted = reply;
      deed.mayHaveWorked = deed.accepted !== undefined || reply.status >= 500 || reply.followsDoubt;
      return reply;
    } catch (thrown) {
      deed.mayHaveWorked = thrown instanceof ApiFailure && thrown.mayHaveWorked;
      throw thrown;
    }
  }

  #hidden(reply: Reply): Reply {
    hideByName(reply.json);
    hideMisplaced(this.#remote.subject.type, reply.json);
    return reply;
  }
}
