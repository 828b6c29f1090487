// Between the provider's values and the plain JavaScript ones that hooks deal in.
import { isDeepStrictEqual } from 'node:util';
import { type Attribute, isVisibleToHooks, type ObjectType, type ValueType } from '../../model/index.ts';
import { contentOf, isFreeForm } from '../values/free-form.ts';
import { fromApi } from '../values/from-api.ts';
import { parseNumber } from '../values/number.ts';
import {
  BigNumber,
  entriesOf,
  type Fields,
  fieldOf,
  isBlank,
  isFields,
  UNKNOWN,
  type Value,
  valueAt,
} from '../values/value.ts';
import type { Attributes } from './types.ts';

/** A hook gave a value that cannot stand where it is. */
export class Misfit extends Error {}

export function isRecord(plain: unknown): plain is Attributes {
  return Object.prototype.toString.call(plain) === '[object Object]';
}

function definedEntries<T>(entries: [string, T | undefined][]): Record<string, T> {
  return Object.fromEntries(entries.filter((entry): entry is [string, T] => entry[1] !== undefined));
}

/** A copy, so that a hook can change nothing but its own. A whole number that a double would round is a bigint. */
export function plainJson(value: Value | undefined): unknown {
  if (value instanceof BigNumber) return /^-?\d+$/.test(value.text) ? BigInt(value.text) : Number(value.text);
  if (Array.isArray(value)) return value.map(plainJson);
  if (isFields(value)) return definedEntries(entriesOf(value).map(([key, child]) => [key, plainJson(child)]));
  return value === UNKNOWN ? undefined : value;
}

function plainOf(type: ValueType, value: Value | undefined): unknown {
  if (isFreeForm(type)) return plainJson(contentOf(type, value));
  if (type.kind === 'list' && Array.isArray(value)) return value.map((item) => plainOf(type.element, item));
  if (type.kind === 'map' && isFields(value))
    return definedEntries(entriesOf(value).map(([key, item]) => [key, plainOf(type.element, item)]));
  return type.kind === 'object' && isFields(value) ? plainObject(type, value) : plainJson(value);
}

/** What is unknown, or was not answered, is left out. */
export function plainObject({ attributes }: ObjectType, fields: Fields): Attributes {
  return definedEntries(
    attributes.filter(isVisibleToHooks).map(({ name, type }) => [name, plainOf(type, fields[name])]),
  );
}

/** As `JSON.stringify` takes it, but that what has no JSON is refused and not dropped. */
export function jsonOf(plain: unknown, path: string): Value | undefined {
  if (plain === undefined || plain === null || typeof plain === 'string' || typeof plain === 'boolean') return plain;
  const number = typeof plain === 'number' || typeof plain === 'bigint' ? parseNumber(String(plain)) : undefined;
  if (number !== undefined) return number;
  if (plain instanceof Date || plain instanceof URL) return plain.toJSON();
  if (Array.isArray(plain)) return plain.map((item, index) => jsonOf(item, `${path}[${index}]`) ?? null);
  if (isRecord(plain))
    return definedEntries(Object.entries(plain).map(([key, child]) => [key, jsonOf(child, `${path}.${key}`)]));
  throw new Misfit(`${path} is ${kindOf(plain)}`);
}

/** Never the value itself, which may be a secret. */
export function kindOf(plain: unknown): string {
  if (plain instanceof Promise) return 'a promise that was not awaited';
  if (plain === null || plain === undefined || (typeof plain === 'number' && !Number.isFinite(plain)))
    return String(plain);
  if (typeof plain !== 'object') return `a ${typeof plain}`;
  return Array.isArray(plain) ? 'a list' : isRecord(plain) ? 'an object' : `a ${plain.constructor.name}`;
}

const answers = new WeakSet<object>();

/** Marks each object in an answer that a hook gets, whose names and whose `id` are then known to be the API's. */
export function asAnswer<T>(json: T): T {
  if (typeof json !== 'object' || json === null) return json;
  answers.add(json);
  for (const child of Object.values(json)) asAnswer(child);
  return json;
}

export function isAnswer(plain: unknown): boolean {
  return plain instanceof Object && answers.has(plain);
}

/** The attributes that `plain` has, each with its key there. One may go by the API's name, so that a hook can pass on an answer. */
function membersIn({ attributes }: ObjectType, plain: Attributes): [Attribute, string][] {
  const names = new Set(attributes.map(({ name }) => name));
  return attributes.filter(isVisibleToHooks).flatMap((attribute): [Attribute, string][] => {
    const { name, key, role } = attribute;
    const goesByKey = !role && (!names.has(key) || isAnswer(plain));
    const found = [name, ...(goesByKey ? [key] : [])].find((own) => Object.hasOwn(plain, own));
    return found === undefined ? [] : [[attribute, found]];
  });
}

/** `original` is what the hook was given there. If that is what it gives back, nothing is lost on the way. */
function typedOf(type: ValueType, plain: unknown, original: Value | undefined, path: string): Value | undefined {
  if (plain === undefined || plain === null) return plain;
  if (original !== undefined && isDeepStrictEqual(plain, plainOf(type, original))) return original;
  if (type.kind === 'object' && isRecord(plain)) return typedObject(type, plain, original, `${path}.`);
  if (type.kind === 'list' && Array.isArray(plain))
    return plain.map(
      (item, index) => typedOf(type.element, item, valueAt(original, [index]), `${path}[${index}]`) ?? null,
    );
  if (type.kind === 'map' && isRecord(plain))
    return definedEntries(
      Object.entries(plain).map(([key, item]) => [
        key,
        typedOf(type.element, item, fieldOf(original, key), `${path}.${key}`),
      ]),
    );
  const json = jsonOf(plain, path);
  const typed = fromApi(type, json, original);
  if (typed !== null || isBlank(json)) return typed;
  throw new Misfit(`${path} is ${kindOf(plain)}, and must be ${type.kind === 'object' ? 'an' : 'a'} ${type.kind}`);
}

function typedObject(type: ObjectType, plain: Attributes, original: Value | undefined, above: string): Fields {
  return Object.fromEntries(
    membersIn(type, plain).map(([{ name, type: own }, key]) => [
      name,
      typedOf(own, plain[key], fieldOf(original, name), above + name),
    ]),
  );
}

/** The attributes that a hook has given another value than it got. Other members are passed over, and if `isLenient` so are misfits. */
export function changesIn(type: ObjectType, plain: Attributes, original: Fields, isLenient = false): Fields {
  const changes = membersIn(type, plain).flatMap(([{ name, type: own }, key]) => {
    try {
      const value = typedOf(own, plain[key], original[name], name);
      return value === original[name] || (value === undefined && original[name] === UNKNOWN) ? [] : [[name, value]];
    } catch (thrown) {
      if (isLenient && thrown instanceof Misfit) return [];
      throw thrown;
    }
  });
  return Object.fromEntries(changes);
}

export function strangersIn(type: ObjectType, plain: Attributes): string[] {
  const known = membersIn(type, plain).map(([, key]) => key);
  return Object.keys(plain).filter((key) => !known.includes(key));
}
