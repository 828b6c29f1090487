import { COUNT_STEP, type JsonPath, type ObjectType } from '../../model/index.ts';
import { isFields, type Value, valueAt, withValueAt } from './value.ts';

/** A value that is written at `keys`: where it is read, or the type of its items, which have such values of their own. */
type Alias = { keys: string[]; from: JsonPath } | { keys: string[]; item: ObjectType };

function aliasesIn({ attributes }: ObjectType, above: string[]): Alias[] {
  return attributes.flatMap(({ key, role, readFrom, type }): Alias[] => {
    const keys = role === 'variant' ? above : [...above, key];
    const item = type.kind === 'list' && type.element.kind === 'object' ? type.element : undefined;
    return [
      ...(readFrom ? [{ keys, from: readFrom }] : []),
      ...(type.kind === 'object' ? aliasesIn(type, keys) : []),
      ...(item && aliasesOf(item).length > 0 ? [{ keys, item }] : []),
    ];
  });
}

const aliases = new WeakMap<ObjectType, Alias[]>();

function aliasesOf(type: ObjectType): Alias[] {
  const known = aliases.get(type) ?? aliasesIn(type, []);
  aliases.set(type, known);
  return known;
}

function readAt(json: Value, from: JsonPath): Value | undefined {
  // A reference that is null has no id inside it, and is still an answer.
  if (from.some((_, index) => valueAt(json, from.slice(0, index + 1)) === null)) return null;
  const list = from.at(-1) === COUNT_STEP ? valueAt(json, from.slice(0, -1)) : undefined;
  return Array.isArray(list) ? list.length : valueAt(json, from);
}

/** An answer, with each value that is read under another name also where it is written. */
export function asWritten(type: ObjectType, json: Value): Value {
  return aliasesOf(type).reduce((result, alias) => {
    const { keys } = alias;
    if ('item' in alias) {
      const items = valueAt(result, keys);
      const written = Array.isArray(items) && items.map((own) => (isFields(own) ? asWritten(alias.item, own) : own));
      return written ? withValueAt(result, keys, written) : result;
    }
    const [value, holder] = [readAt(json, alias.from), valueAt(result, keys.slice(0, -1))];
    // An object that is null stays so, and does not become one whose members are.
    return value === undefined || (value === null && holder === null) ? result : withValueAt(result, keys, value);
  }, json);
}
