import { type Operation, updatesByCreating, type Wait } from '../../../model/index.ts';
import { type Reply, WriteRefusal } from '../../api/reply.ts';
import { warning } from '../../diagnostic.ts';
import { desiredObject, type Omissions } from '../../reconcile/desired-object.ts';
import { refuseEchoedMask } from '../../reconcile/masked-secrets.ts';
import { type Reset, removedKeysOf, resetsOf } from '../../reconcile/removals.ts';
import { copiesOfCarried, withUnmanaged } from '../../reconcile/unmanaged.ts';
import { toApi } from '../../values/to-api.ts';
import { entriesOf, type Fields, isEqual, isFields, type Value, withValueAt } from '../../values/value.ts';
import { followId, mayMove } from '../ids/after-update.ts';
import { acceptedOf } from '../jobs/naming.ts';
import { findObject, idIn } from '../reading/answer.ts';
import type { RemoteObject } from '../remote-object.ts';
import { awaitOutcome, type Intent, type Run } from '../run.ts';
import { isPolled } from '../status.ts';
import { Clearing } from './clearing.ts';
import { conflictOf } from './conflicts.ts';
import { isPartial, type UpdateRequest, updateRequests } from './update-body.ts';

/** In the order in which they are tried. */
const OMISSIONS: Omissions[] = [{}, { values: true }, { items: true }, { values: true, items: true }];

const ITEMS_LOST = warning(
  'The update removed items that the API had added',
  'The API refused the update while a list held the items that it had added by itself, so it was sent without them.',
);

/** Brings an object to its planned state, in whichever way its update operation works. */
export class UpdateSender {
  readonly #run: Run;
  readonly #remote: RemoteObject;
  readonly #update: Intent;
  readonly #operation: Operation;
  readonly #waits: Wait[];
  #omits: Omissions = {};
  #isSent = false;

  constructor(run: Run, update: Intent, operation: Operation, waits: Wait[]) {
    this.#run = run;
    this.#remote = run.remote;
    this.#update = update;
    this.#operation = operation;
    this.#waits = waits;
  }

  get #current(): Value {
    return this.#run.current ?? null;
  }

  async write(): Promise<void> {
    const { type } = this.#remote.subject;
    const { planned, note, prior } = this.#update;
    const before = this.#current;
    const resets = resetsOf(type, note);
    const encoding = this.#operation.body?.encoding;
    const takesNull = ({ attribute }: Reset): boolean =>
      encoding !== 'json-patch' && (attribute.nullable === true || encoding === 'merge-patch');
    await this.#sendKeeping(resets.filter(takesNull));

    const clearing = new Clearing({
      isPartial: isPartial(this.#operation),
      before,
      current: () => this.#current,
      desired: () => this.#toApi(this.#desiredFields(this.#omits)),
      decode: (json) => this.#remote.decode(json, prior ?? planned),
      resend: (from, to) => this.#try(from, to),
    });
    for (const reset of resets) await clearing.argument(reset, takesNull(reset));
    await clearing.keys(removedKeysOf(type, note, prior, planned));
    this.#run.warnings.push(...clearing.warnings);
  }

  /** Sends the change with all that the API holds of its own. Only what it then refuses, or doubles, is left out. */
  async #sendKeeping(nulled: Reset[]): Promise<void> {
    const isForced = this.#update.changed.some((name) =>
      this.#operation.parameters?.some(({ attribute }) => attribute === name),
    );
    let refusal: unknown;
    const tried: Value[] = [];
    for (const omits of OMISSIONS) {
      const { held, desired } = this.#versions(omits, nulled);
      if (tried.some((other) => isEqual(other, desired))) continue;
      tried.push(desired);
      const opposite = this.#versions({ ...omits, items: omits.items ? undefined : true }, nulled).desired;
      const [full, lean] = omits.items ? [opposite, desired] : [desired, opposite];
      try {
        await this.#send(this.#withoutHidden(held), desired, isForced, true);
      } catch (thrown) {
        if (!this.#isRefusal(thrown, [400, 422])) throw thrown;
        refusal ??= thrown;
        continue;
      }
      [this.#isSent, this.#omits] = [true, omits];
      const copies = copiesOfCarried(full, lean, this.#current);
      if (omits.items && copies.includes(0)) this.#run.warnings.push(ITEMS_LOST);
      if (omits.items || !copies.some((count) => count > 1)) return;
      // The API adds those items at every write.
      this.#omits = { ...omits, items: true };
      await this.#send(desired, lean, false);
      return;
    }
    throw refusal;
  }

  /** What is compared with is what the API holds, apart from the changed arguments, which it may respell or not return. */
  #versions(omits: Omissions, nulled: Reset[]): { held: Value; desired: Value } {
    const { prior, changed } = this.#update;
    const fields = this.#desiredFields(omits);
    return {
      held: this.#toApi({ ...fields, ...Object.fromEntries(changed.map((name) => [name, prior?.[name]])) }),
      desired: nulled.reduce((json, { keys }) => withValueAt(json, keys, null), this.#toApi(fields)),
    };
  }

  #desiredFields(omits: Omissions): Fields {
    const { planned, note, config, prior, changed } = this.#update;
    const created = (): Fields => Object.fromEntries(entriesOf(planned).filter(([name]) => !changed.includes(name)));
    // Once the change is sent, the API has been told the plan, and each item is where the plan has it.
    const told = this.#isSent ? planned : (prior ?? created());
    const current = this.#remote.decode(this.#current, planned);
    return desiredObject(this.#remote.subject.type, {
      planned,
      note,
      config,
      prior,
      told,
      isTold: this.#isSent,
      current,
      omits,
    });
  }

  #toApi(fields: Fields): Value {
    const { type } = this.#remote.subject;
    return withUnmanaged(type, toApi(type, fields, 'update') ?? {}, this.#current);
  }

  /** A write-only value that is due must differ from what it is compared with. */
  #withoutHidden(held: Value | undefined): Value | undefined {
    const { changed, prior } = this.#update;
    const due = this.#remote.subject.type.attributes.filter(
      ({ role, name }) => role === 'writeOnlyVersion' && (changed.includes(name) || !prior),
    );
    return isFields(held)
      ? Object.fromEntries(entriesOf(held).filter(([key]) => !due.some((attribute) => attribute.key === key)))
      : held;
  }

  /** False when the API refuses the value. */
  async #try(held: Value, desired: Value): Promise<boolean> {
    try {
      await this.#send(held, desired, false);
      return true;
    } catch (thrown) {
      if (this.#isRefusal(thrown, [400, 409, 422])) return false;
      throw thrown;
    }
  }

  /** `isAwaited`: the reads after it are repeated until they show it. */
  async #send(held: Value | undefined, desired: Value, isForced: boolean, isAwaited = false): Promise<void> {
    const [run, remote, operation, before] = [this.#run, this.#remote, this.#operation, this.#current];
    const requests = updateRequests(remote, operation, { held, desired, current: before, isForced });
    if (requests.length === 0) return;
    for (const { body } of requests) refuseEchoedMask(body, before, this.#update.config);
    const isMovable = mayMove(remote, before);
    let reply: Reply;
    try {
      reply = await this.#sendFirstTaken(requests);
    } catch (thrown) {
      const moved = isMovable ? await remote.followTo(idIn(desired, remote.lookup.identifier?.path)) : undefined;
      if (moved === undefined) throw thrown;
      run.current = moved;
      return;
    }
    const accepted = acceptedOf(remote, operation, reply, this.#waits, desired);
    run.echo = accepted.isAboutJob ? undefined : findObject(remote.lookup, operation, reply.json);
    const moving = isMovable ? await followId(remote, accepted, desired) : {};
    const isDeferred = reply.status === 202 && accepted.jobs.length === 0 && !isPolled(this.#waits, reply);
    const sent = isAwaited ? { before, held, desired, echo: run.echo, isDeferred } : undefined;
    await awaitOutcome(run, { ...accepted, ...moving, before, sent });
  }

  async #sendFirstTaken(requests: UpdateRequest[]): Promise<Reply> {
    const repeatable = !updatesByCreating(this.#remote.subject.resource.operations);
    let refusal: unknown;
    for (const { body, extras, values } of requests) {
      try {
        return await this.#remote.send(this.#operation, { body, extras, repeatable }, values);
      } catch (thrown) {
        if (!this.#isRefusal(thrown, [400, 422])) throw thrown;
        refusal ??= thrown;
      }
    }
    throw refusal;
  }

  /** Whether the API refused what was sent, and not merely for the moment. A 2xx does when it says that the call failed. */
  #isRefusal(thrown: unknown, statuses: number[]): boolean {
    if (!(thrown instanceof WriteRefusal)) return false;
    const conflict = conflictOf(this.#remote.subject.resource, thrown.reply, 'update');
    return (
      (thrown.reply.status < 300 || statuses.includes(thrown.reply.status)) &&
      conflict !== 'busy' &&
      conflict !== 'listed'
    );
  }
}
