import type { Attribute, ListType, ObjectType, ValueType } from '../../model/index.ts';
import {
  entriesOf,
  type Fields,
  fieldOf,
  isEqual,
  isFields,
  isNull,
  isScalar,
  mapFields,
  UNKNOWN,
  type Value,
} from '../values/value.ts';
import { excludedBy } from './alternatives.ts';
import { stepOf } from './attributes.ts';
import { itemSimilarity, pairAnswers, similarity } from './likeness.ts';
import { isMaskOf, isStarred } from './masked-secrets.ts';
import { type Note, noteOn } from './memory.ts';
import { unpaired } from './pairing.ts';
import { violation } from './violation.ts';

/** What of the API's own an update can do without, if the API will not take it back. */
export interface Omissions {
  /** The items that it added to the user's lists. */
  items?: true;
  /** Its values for unset arguments, where the spec forbids sending them. */
  values?: true;
}

export interface Sources {
  planned: Value | undefined;
  note: Note | undefined;
  /** For write-only values, which no plan holds. */
  config?: Value;
  /** Absent on create. */
  prior?: Value;
  /** What the API was last told. Whatever else it holds in a list or a map is not the user's to remove. */
  told?: Value;
  /** `told` is the plan itself. */
  isTold?: boolean;
  /** What the API holds now. */
  current?: Value;
  omits?: Omissions;
}

/** The object as the API should hold it: what the user set, and for the rest what it holds already. */
export function desiredObject(type: ObjectType, sources: Sources): Fields {
  const excluded = excludedBy(type, sources.planned, sources.note);
  const isExcluded = (attribute: Attribute): boolean =>
    excluded.includes(attribute.name) && !noteOn(sources.note, stepOf(attribute))?.reset;
  return Object.fromEntries(
    type.attributes.map((attribute) => [
      attribute.name,
      isExcluded(attribute) ? undefined : desiredAttribute(attribute, sources),
    ]),
  );
}

function desiredAttribute(attribute: Attribute, above: Sources): Value | undefined {
  const { name, type } = attribute;
  const { omits, isTold } = above;
  const [planned, config, prior, told, current] = [
    above.planned,
    above.config,
    above.prior,
    above.told,
    above.current,
  ].map((value) => fieldOf(value, name));
  const note = noteOn(above.note, stepOf(attribute));
  if (note?.set) return desiredValue(type, { planned, note, config, prior, told, isTold, current, omits });
  if (note?.hidden) {
    const version = `${name}_wo_version`;
    const isDue =
      !isFields(above.prior) ||
      attribute.requiredOnUpdate ||
      !isEqual(fieldOf(above.planned, version), fieldOf(above.prior, version));
    if (isDue) return fieldOf(above.config, `${name}_wo`);
  }
  if (attribute.perCall) return undefined;
  if (note?.reset || attribute.role === 'variant' || attribute.role === 'body') return planned;
  const isUsable = (value: Value | undefined): boolean =>
    value !== undefined && value !== UNKNOWN && !isMaskOf(attribute, value);
  const held = [current, planned].find(isUsable);
  return isNull(held) || isLeftOut(attribute, held, omits) ? undefined : sendable(type, held, omits);
}

function desiredValue(type: ValueType, sources: Sources): Value | undefined {
  const { planned, note, told, isTold, current, omits } = sources;
  if (type.kind === 'object' && isFields(planned)) return desiredObject(type, sources);
  if (type.kind === 'list' && Array.isArray(planned)) return desiredList(type, planned, sources);
  if (type.kind !== 'map' || !isFields(planned)) return planned;
  const own = mapFields(planned, (item, key) =>
    desiredValue(type.element, {
      planned: item,
      note: noteOn(note, key),
      told: fieldOf(told, key),
      isTold,
      current: fieldOf(current, key),
      omits,
    }),
  );
  return { ...addedByApi(type.element, sources), ...own };
}

function desiredList(
  { element }: ListType,
  planned: Value[],
  { note, told, isTold, current, omits }: Sources,
): Value[] {
  const [before, held] = Array.isArray(told) && Array.isArray(current) ? [told, current] : [[], []];
  const pairs = pairAnswers(before, held);
  const own = planned.map((item, index) => {
    const itemNote = noteOn(note, index);
    const place = isTold ? index : (itemNote?.was ?? -1);
    const [was, is] = [before[place], held[pairs[place] ?? -1]];
    const partner = is !== undefined && similarity(was, is) >= 0.5 ? { told: was, isTold, current: is } : {};
    return desiredValue(element, { planned: item, note: itemNote, omits, ...partner }) ?? null;
  });
  // Where the API lacks one of the user's items, others may be what it made of that one. An emptied list is meant.
  const isAltered = pairs.some((at, index) => at !== undefined && similarity(before[index], held[at]) === 0);
  const isEmptied = planned.length === 0 && before.length > 0;
  const added = (omits?.items || isAltered || isEmptied ? [] : unpaired(pairs, held.length)).filter(
    (at) => !isStarred(held[at]) && !planned.some((item) => itemSimilarity(item, held[at]) >= 1),
  );
  const first = pairs.reduce<number>((least, at) => Math.min(least, at ?? least), held.length);
  const itemsAt = (places: number[]): Value[] => places.map((at) => sendable(element, held[at], omits) ?? null);
  return [...itemsAt(added.filter((at) => at < first)), ...own, ...itemsAt(added.filter((at) => at > first))];
}

/** The entries that the API added to a map. Where it lacks one of the user's, another may be that one respelt. */
function addedByApi(element: ValueType, { told, current, omits }: Sources): Fields {
  if (!isFields(told) || !isFields(current) || Object.keys(told).some((key) => !Object.hasOwn(current, key))) return {};
  const added = entriesOf(current).filter(([key, value]) => !Object.hasOwn(told, key) && !isStarred(value));
  return Object.fromEntries(added.map(([key, value]) => [key, sendable(element, value, omits)]));
}

/** Sent back, a mask would become the secret. */
function isLeftOut(attribute: Attribute, value: Value | undefined, omits: Omissions | undefined): boolean {
  if (isMaskOf(attribute, value)) return true;
  if (!omits?.values || !isScalar(value)) return false;
  const { type, updateValues } = attribute;
  return updateValues ? !updateValues.map(String).includes(String(value)) : violation(type, value) !== undefined;
}

/** A value of the API's, as it can be sent back. */
function sendable(type: ValueType, value: Value | undefined, omits: Omissions | undefined): Value | undefined {
  if (type.kind === 'list' && Array.isArray(value))
    return value.map((item) => sendable(type.element, item, omits) ?? null);
  if (type.kind === 'map' && isFields(value)) return mapFields(value, (item) => sendable(type.element, item, omits));
  if (type.kind !== 'object' || !isFields(value)) return value;
  const kept = type.attributes.filter((attribute) => !isLeftOut(attribute, fieldOf(value, attribute.name), omits));
  return Object.fromEntries(kept.map(({ name, type: own }) => [name, sendable(own, fieldOf(value, name), omits)]));
}
