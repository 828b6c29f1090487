import { messageOf } from '../../errors.ts';
import type { Deadline } from '../api/deadline.ts';
import type { Settings } from '../api/settings.ts';
import { Failure } from '../diagnostic.ts';
import { hide } from '../secrets.ts';
import { contained } from './containment.ts';
import type { Places } from './places.ts';
import { Misfit, plainObject } from './plain.ts';
import type { HookContext } from './types.ts';

/** The fault is in a hook's own code, and the message has its place. */
export class HookFailure extends Failure {}

/** One function of the hooks file. */
export class Hook {
  /** Such as `update hook of database`. */
  readonly name: string;
  readonly #code: (...args: unknown[]) => unknown;
  readonly #owner: object;
  readonly #places: Places;

  constructor(name: string, code: (...args: unknown[]) => unknown, owner: object, places: Places) {
    this.name = name;
    this.#code = code;
    this.#owner = owner;
    this.#places = places;
  }

  /** Where in the hooks an error was made, else where this hook is written. */
  placeOf(thrown?: unknown): string {
    return this.#places.ofError(thrown) ?? this.#places.ofFunction(this.#code) ?? 'the hooks file';
  }

  failure(problem: string, thrown?: unknown): Failure {
    return new HookFailure(`The ${this.name} failed`, `${this.placeOf(thrown)}: ${problem}`);
  }

  /** The provider's own failures pass through as they are. */
  invoke(args: unknown[], onStray?: (failure: Failure) => void): Promise<unknown> {
    const failureOf = (thrown: unknown): Failure =>
      thrown instanceof Failure ? thrown : this.failure(describe(thrown), thrown);
    return contained(
      () => this.#code.apply(this.#owner, args),
      (thrown) => onStray?.(failureOf(thrown)),
    ).catch((thrown: unknown) => Promise.reject(failureOf(thrown)));
  }

  /** Reads what the hook made, and blames it for what does not fit. */
  judging<T>(read: () => T): T {
    try {
      return read();
    } catch (thrown) {
      throw thrown instanceof Misfit ? this.failure(`After it, ${thrown.message}.`) : thrown;
    }
  }

  /** For a deadline that ended while this hook ran. */
  unfinished({ summary, message }: Failure): Failure {
    return new Failure(summary, `${message}\n\nThe ${this.name}, at ${this.placeOf()}, had not finished.`);
  }
}

export function describe(thrown: unknown): string {
  if (!(thrown instanceof Error)) return typeof thrown === 'object' && thrown ? describeObject(thrown) : String(thrown);
  const cause = thrown.cause instanceof Error ? ` (${messageOf(thrown.cause)})` : '';
  return `${thrown.name === 'Error' ? '' : `${thrown.name}: `}${thrown.message}${cause}`;
}

/** Its other members may be secrets that nothing has marked. */
function describeObject(thrown: { message?: unknown }): string {
  return typeof thrown.message === 'string' ? thrown.message : 'It threw an object that is no Error.';
}

export function contextOf({ provider, values }: Settings, deadline: Deadline): HookContext {
  return {
    settings: plainObject({ kind: 'object', attributes: provider.arguments }, values),
    signal: deadline.signalFor(false),
    hide: (secret) => hide(String(secret ?? '')),
  };
}
