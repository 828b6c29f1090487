import { COUNT_STEP, type JsonPath, type ObjectType } from '../../model/index.ts';
import { type Value, valueAt, withValueAt } from './value.ts';

function aliasesIn({ attributes }: ObjectType, above: string[]): [string[], JsonPath][] {
  return attributes.flatMap(({ key, role, readFrom, type }): [string[], JsonPath][] => {
    const keys = role === 'variant' ? above : [...above, key];
    if (readFrom) return [[keys, readFrom]];
    return type.kind === 'object' ? aliasesIn(type, keys) : [];
  });
}

const aliases = new WeakMap<ObjectType, [string[], JsonPath][]>();

/** An answer, with each value that is read under another name also where it is written. */
export function asWritten(type: ObjectType, json: Value): Value {
  const known = aliases.get(type) ?? aliasesIn(type, []);
  aliases.set(type, known);
  return known.reduce((result, [keys, from]) => {
    // A reference that is null has no id inside it, and is still an answer.
    const isNulled = from.some((_, index) => valueAt(json, from.slice(0, index + 1)) === null);
    const list = from.at(-1) === COUNT_STEP ? valueAt(json, from.slice(0, -1)) : undefined;
    const value = isNulled ? null : Array.isArray(list) ? list.length : valueAt(json, from);
    return value === undefined ? result : withValueAt(result, keys, value);
  }, json);
}
