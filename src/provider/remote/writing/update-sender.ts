import type { Wait } from '../../../model/index.ts';
import { type Operation, updatesByCreating } from '../../../model/index.ts';
import { type Reply, WriteRefusal } from '../../api/reply.ts';
import { Failure, warning } from '../../diagnostic.ts';
import { desiredObject, type Omissions } from '../../reconcile/desired-object.ts';
import { echoedMask } from '../../reconcile/masked-secrets.ts';
import { type Reset, removedKeysOf, resetsOf } from '../../reconcile/removals.ts';
import { copiesOfCarried, withUnmanaged } from '../../reconcile/unmanaged.ts';
import { toApi } from '../../values/to-api.ts';
import { entriesOf, type Fields, isEqual, isFields, type Value } from '../../values/value.ts';
import { acceptedOf } from '../accepted.ts';
import { idAfterUpdate } from '../ids/after-update.ts';
import { hasChosenId } from '../ids/answered.ts';
import { idIn, unwrap } from '../reading/answer.ts';
import { awaitChange } from '../reading/stale-reads.ts';
import type { RemoteObject } from '../remote-object.ts';
import type { Intent, Run } from '../run.ts';
import { awaitOutcome } from '../run.ts';
import { Clearing } from './clearing.ts';
import { withValueAt } from './patch.ts';
import { isPartial, updateRequest } from './update-body.ts';

/** In the order in which they are tried. */
const OMISSIONS: Omissions[] = [{}, { values: true }, { items: true }, { values: true, items: true }];

const ITEMS_LOST = warning(
  'The update removed items that the API had added',
  'The API refused the update while a list held the items that it had added by itself, so it was sent without them.',
);

/** A 2xx is one only when it says that the call failed. */
function isRefusal(thrown: unknown, statuses: number[]): boolean {
  return thrown instanceof WriteRefusal && (thrown.reply.status < 300 || statuses.includes(thrown.reply.status));
}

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
    const before = this.#current;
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
        await this.#send(this.#withoutHidden(held), desired, isForced);
      } catch (thrown) {
        if (!isRefusal(thrown, [400, 422])) throw thrown;
        refusal ??= thrown;
        continue;
      }
      if (this.#current !== before)
        this.#run.current = await awaitChange(
          this.#remote,
          { before, held, desired, echo: this.#run.echo },
          this.#current,
        );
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
      if (isRefusal(thrown, [400, 409, 422])) return false;
      throw thrown;
    }
  }

  async #send(held: Value | undefined, desired: Value, isForced: boolean): Promise<void> {
    const remote = this.#remote;
    const operation = this.#operation;
    const { resource } = remote.subject;
    const request = updateRequest(remote, operation, { held, desired, current: this.#current, isForced });
    if (!request) return;
    const mask = echoedMask(request.body, this.#current, this.#update.config);
    if (mask)
      throw new Failure(
        'The update would overwrite a secret with its mask',
        `The update must send ${mask.join('.')}, and the API gives only a mask for it. Set the argument that holds it, with the real value. If the API takes its own mask to mean "unchanged", write the mask.`,
      );
    const mayCreate = updatesByCreating(resource.operations);
    // Only an id that the object's own property confirms is followed: otherwise that property may be something else.
    const path = resource.identifier?.path;
    const mayMove =
      resource.identifier && !hasChosenId(resource) && (mayCreate || idIn(this.#current, path) === remote.address.id);
    let reply: Reply;
    try {
      const send = (body: Value): Promise<Reply> => remote.send(operation, body, !mayCreate, request.values);
      reply = await send(request.body).catch((thrown: unknown) => {
        if (request.fallback === undefined || !isRefusal(thrown, [400, 422])) throw thrown;
        return send(request.fallback);
      });
    } catch (thrown) {
      const moved = mayMove ? await remote.followTo(idIn(desired, path)) : undefined;
      if (moved === undefined) throw thrown;
      this.#run.current = moved;
      return;
    }
    const accepted = acceptedOf(remote, operation, reply, this.#waits);
    this.#run.echo = accepted.jobUrl === undefined ? unwrap(operation, reply.json) : undefined;
    if (mayMove) remote.address.id = await idAfterUpdate(remote, accepted, desired);
    await awaitOutcome(this.#run, accepted);
  }
}
