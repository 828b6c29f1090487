import { type Operation, type RequestBody, updatesByCreating } from '../../model/index.ts';
import { ApiFailure, type Reply } from '../api/reply.ts';
import { type Diagnostic, Failure } from '../diagnostic.ts';
import { parseNumber } from '../values/number.ts';
import { toApi } from '../values/to-api.ts';
import { entriesOf, type Fields, fieldOf, isFields, type Value } from '../values/value.ts';
import { Clearing } from './clearing.ts';
import { echoedMask } from './masks.ts';
import type { Note } from './memory.ts';
import { answeredId, hasChosenId } from './new-id.ts';
import { changedProperties, jsonPatch, mergePatch, withValueAt } from './patch.ts';
import { idIn, unwrap } from './remote.ts';
import type { RemoteObject } from './remote-object.ts';
import { type Reset, removedKeysOf, resetsOf } from './removals.ts';
import { desiredObject } from './request.ts';
import { awaitChange } from './stale-reads.ts';

export interface Update {
  planned: Fields;
  note: Note;
  config: Fields;
  /** Null right after create. */
  prior: Fields | null;
  changed: string[];
}

/** Brings an object to its planned state, in whichever way its update operation works. */
export class Updater {
  /** The last answer to the update itself. */
  echo: Value | undefined;
  warnings: Diagnostic[] = [];
  readonly isPartial: boolean;
  readonly #remote: RemoteObject;
  readonly #update: Update;
  readonly #operation: Operation;
  #current: Value;

  /** `current` is the object as the API has it now. */
  constructor(remote: RemoteObject, update: Update, current: Value) {
    const { create, update: operation = create } = remote.subject.resource.operations;
    this.#remote = remote;
    this.#update = update;
    this.#operation = operation;
    this.#current = current;
    this.isPartial = operation.method === 'PATCH' || operation.body?.encoding === 'json-patch';
  }

  /** Returns the object as it then reads. */
  async write(): Promise<Value> {
    const { type } = this.#remote.subject;
    const { planned, note, prior, changed } = this.#update;
    const before = this.#current;
    const resets = resetsOf(type, note);
    const encoding = this.#operation.body?.encoding;
    const takesNull = ({ attribute }: Reset): boolean =>
      encoding !== 'json-patch' && (attribute.nullable === true || encoding === 'merge-patch');
    const desired = resets.filter(takesNull).reduce((json, { keys }) => withValueAt(json, keys, null), this.#desired());
    // What is compared with is what the API holds, apart from the changed arguments, which it may respell or not return.
    const held = toApi(
      type,
      { ...this.#desiredFields(), ...Object.fromEntries(changed.map((name) => [name, prior?.[name]])) },
      'update',
    );
    await this.#send(
      this.#withoutHidden(held),
      desired,
      changed.some((name) => this.#operation.parameters?.some(({ attribute }) => attribute === name)),
    );
    if (this.#current !== before)
      this.#current = await awaitChange(this.#remote, { before, held, desired, echo: this.echo }, this.#current);

    const clearing = new Clearing({
      isPartial: this.isPartial,
      before,
      current: () => this.#current,
      desired: () => this.#desired(),
      decode: (json) => this.#remote.decode(json, prior ?? planned),
      resend: (from, to) => this.#try(from, to),
    });
    for (const reset of resets) await clearing.argument(reset, takesNull(reset));
    await clearing.keys(removedKeysOf(type, note, prior, planned));
    this.warnings = clearing.warnings;
    return this.#current;
  }

  #desiredFields(): Fields {
    const { planned, note, config, prior } = this.#update;
    return desiredObject(this.#remote.subject.type, {
      planned,
      note,
      config,
      prior,
      current: this.#remote.decode(this.#current, planned),
    });
  }

  #desired(): Value {
    return toApi(this.#remote.subject.type, this.#desiredFields(), 'update') ?? {};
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
      if (thrown instanceof ApiFailure && [400, 409, 422].includes(thrown.reply?.status ?? 0)) return false;
      throw thrown;
    }
  }

  async #send(held: Value | undefined, desired: Value, isForced: boolean): Promise<void> {
    const remote = this.#remote;
    const operation = this.#operation;
    const { resource } = remote.subject;
    const content = operation.body && this.#content(operation.body, held, desired);
    if (content === undefined && operation.body && !isForced) return;
    const mask = echoedMask(content, this.#current, this.#update.config);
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
      reply = await remote.send(
        operation,
        content ?? (operation.body?.encoding === 'json-patch' ? [] : {}),
        !mayCreate,
      );
    } catch (thrown) {
      const moved = mayMove ? await remote.followTo(idIn(desired, path)) : undefined;
      if (moved === undefined) throw thrown;
      this.#current = moved;
      return;
    }
    const isTask = remote.taskUrlOf(operation, reply) !== undefined;
    this.echo = isTask ? undefined : unwrap(operation, reply.json);
    if (mayMove) {
      remote.address.id =
        (isTask || reply.status === 202 ? undefined : answeredId(resource, operation, reply)) ??
        idIn(desired, path) ??
        remote.address.id;
    }
    await remote.awaitTaskOf(operation, reply);
    this.#current = await remote.readBack(operation, reply);
  }

  /** Undefined when a partial update has nothing to say. */
  #content(
    { encoding, idKey, passthrough = [] }: RequestBody,
    held: Value | undefined,
    desired: Value,
  ): Value | undefined {
    const id = String(this.#remote.address.id);
    const identity: Fields = idKey
      ? { [idKey.key]: fieldOf(desired, idKey.key) ?? (idKey.numeric ? (parseNumber(id) ?? id) : id) }
      : {};
    if (encoding === 'json-patch') {
      const steps = jsonPatch(held, desired, this.#current);
      return steps.length > 0 ? steps : undefined;
    }
    if (!isFields(desired)) return desired;
    if (!this.isPartial) {
      const unmanaged = passthrough.map((key) => [key, fieldOf(this.#current, key) ?? undefined]);
      return { ...Object.fromEntries(unmanaged), ...identity, ...desired };
    }
    const patch = encoding === 'merge-patch' ? mergePatch(held, desired) : changedProperties(held, desired);
    if (!isFields(patch) || Object.keys(patch).length === 0) return undefined;
    const { attributes, union } = this.#remote.subject.type;
    const alwaysSent = [
      ...attributes.filter(({ requiredOnUpdate }) => requiredOnUpdate).map(({ key }) => key),
      ...(union?.discriminator ? [union.discriminator] : []),
    ];
    const isAddressed = this.#operation.pathAttributes.length > 0 && !idKey?.required;
    return {
      ...(isAddressed ? {} : identity),
      ...Object.fromEntries(alwaysSent.map((key) => [key, fieldOf(desired, key)])),
      ...patch,
    };
  }
}
