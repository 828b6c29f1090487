import { objectOf, type ValueType } from '../../model/index.ts';
import { entriesOf, fieldOf, isFields, isNull, mapFields, type Value } from '../values/value.ts';
import { itemSimilarity, similarity } from './likeness.ts';
import { isStarred } from './masked-secrets.ts';

function hasUnmanaged(type: ValueType): boolean {
  const inner = objectOf(type);
  return (
    inner !== undefined && (inner.passthrough !== undefined || inner.attributes.some((own) => hasUnmanaged(own.type)))
  );
}

/** A request's JSON, with what the API holds for the nested properties that have no attribute. */
export function withUnmanaged(type: ValueType, json: Value, current: Value | undefined): Value {
  if (!hasUnmanaged(type)) return json;
  if (type.kind === 'list' && Array.isArray(json) && Array.isArray(current)) {
    const partnerOf = (item: Value): Value | undefined => current.find((held) => itemSimilarity(item, held) >= 1);
    return json.map((item) => withUnmanaged(type.element, item, partnerOf(item)));
  }
  if (!isFields(json)) return json;
  if (type.kind === 'map')
    return mapFields(json, (item, key) => withUnmanaged(type.element, item, fieldOf(current, key)));
  if (type.kind !== 'object') return json;
  const held = (type.passthrough ?? []).map((key) => [key, fieldOf(current, key)] as const);
  const own = mapFields(json, (value, key) => {
    const attribute = type.attributes.find((candidate) => candidate.key === key);
    return attribute ? withUnmanaged(attribute.type, value, fieldOf(current, key)) : value;
  });
  return { ...Object.fromEntries(held.filter(([, value]) => !isNull(value) && !isStarred(value))), ...own };
}

/** For each list that `full` has more items in than `lean`: how often `held` has each of those. */
export function copiesOfCarried(full: Value | undefined, lean: Value | undefined, held: Value | undefined): number[] {
  if (isFields(full))
    return entriesOf(full).flatMap(([key, child]) => copiesOfCarried(child, fieldOf(lean, key), fieldOf(held, key)));
  if (!Array.isArray(full) || !Array.isArray(lean) || !Array.isArray(held)) return [];
  if (full.length === lean.length)
    return full.flatMap((item, index) => copiesOfCarried(item, lean[index], held[index]));
  const countIn = (list: Value[], item: Value): number => list.filter((other) => similarity(item, other) === 1).length;
  return full.filter((item) => countIn(lean, item) === 0).map((item) => countIn(held, item) / countIn(full, item));
}
