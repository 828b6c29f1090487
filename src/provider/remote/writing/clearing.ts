import { type Diagnostic, warning } from '../../diagnostic.ts';
import { emptyValue } from '../../reconcile/adopt.ts';
import { maybeSecret } from '../../reconcile/masked-secrets.ts';
import type { RemovedKey, Reset } from '../../reconcile/removals.ts';
import { violation } from '../../reconcile/violation.ts';
import { toApi } from '../../values/to-api.ts';
import {
  type Fields,
  formatPath,
  isBlank,
  isEqual,
  isNull,
  type Value,
  valueAt,
  withValueAt,
} from '../../values/value.ts';

/** An update that has been sent once, and can be sent again. */
export interface Resender {
  isPartial: boolean;
  /** The object as the API had it before the update. */
  before: Value;
  current(): Value;
  desired(): Value;
  decode(json: Value): Fields;
  /** False when the API refuses it. */
  resend(held: Value, desired: Value): Promise<boolean>;
}

/** Removes from the API what leaving it out of an update did not. */
export class Clearing {
  /** Of what the API would not give up. */
  readonly warnings: Diagnostic[] = [];
  readonly #update: Resender;
  /** What worked is sent with each later request, which would otherwise undo it. */
  readonly #cleared: [string[], Value][] = [];

  constructor(update: Resender) {
    this.#update = update;
  }

  /** `hasSentNull`: the update itself already had null for it. */
  async argument(reset: Reset, hasSentNull: boolean): Promise<void> {
    const { keys, attribute } = reset;
    if (!this.#stays(reset)) return;
    const takesNull = hasSentNull || (await this.#send(keys, null));
    if (takesNull && (attribute.unreturned || !this.#stays(reset))) {
      this.#cleared.push([keys, null]);
      return;
    }
    const empty = safeEmptyValue(reset);
    if (empty !== undefined && (await this.#send(keys, empty)) && !this.#stays(reset)) {
      // The value may have stayed because it is the API's own default. If so, asking as at first brings it back.
      await this.#send(keys, takesNull ? null : undefined);
      if (!this.#stays(reset)) this.#cleared.push([keys, empty]);
    } else if (!attribute.unreturned) {
      const detail = `${reset.names.join('.')} was removed from the configuration, and the API still has the same value. Either that is its default, or it cannot be unset; then set it to the value that you want.`;
      this.warnings.push(warning('The API kept a removed argument', detail, reset.names.slice(0, 1)));
    }
  }

  /** An API that merges maps takes null to remove a key, if it can remove one at all. */
  async keys(removed: RemovedKey[]): Promise<void> {
    const stays = ({ keys }: RemovedKey): boolean => !isNull(valueAt(this.#update.current(), keys));
    const staying = removed.filter(stays);
    if (staying.length === 0) return;
    const withAll = (value: Value): Value =>
      staying.reduce((json, { keys }) => withValueAt(json, keys, value), this.#base());
    await this.#update.resend(withAll(true), withAll(null));
    for (const { path } of staying.filter(stays)) {
      const detail = `${formatPath(path)} was removed from the configuration, and the API still has it. Either the API sets it by itself, or an update cannot remove it; then remove it by other means.`;
      this.warnings.push(warning('The API kept a removed key', detail, path.slice(0, 1)));
    }
  }

  #stays({ names, attribute }: Reset): boolean {
    const update = this.#update;
    const [was, is] = [update.before, update.current()].map((json) => valueAt(update.decode(json), names));
    return was === undefined ? update.isPartial && attribute.unreturned === true : !isBlank(is) && isEqual(was, is);
  }

  #base(): Value {
    return this.#cleared.reduce((json, [keys, value]) => withValueAt(json, keys, value), this.#update.desired());
  }

  /** Undefined leaves it out. */
  #send(keys: string[], value: Value | undefined): Promise<boolean> {
    const base = this.#base();
    return this.#update.resend(
      withValueAt(base, keys, true),
      value === undefined ? base : withValueAt(base, keys, value),
    );
  }
}

/** A number or a bool has no empty value that is not also a choice, and emptying a secret or a name could lock someone out. */
function safeEmptyValue({ attribute }: Reset): Value | undefined {
  const { type, name, unreturned } = attribute;
  const empty = emptyValue(type);
  const isPlain =
    type.kind !== 'number' &&
    type.kind !== 'bool' &&
    !(type.kind === 'string' && type.format) &&
    violation(type, empty) === undefined;
  return isPlain && !unreturned && !maybeSecret(attribute) && name !== 'name'
    ? toApi(type, empty, 'update')
    : undefined;
}
