import type { Attribute, ObjectType, ValueType } from '../../model/index.ts';
import {
  entriesOf,
  type Fields,
  fieldOf,
  isEqual,
  isFields,
  isNull,
  mapFields,
  UNKNOWN,
  type Value,
} from '../values/value.ts';
import { stepOf } from './attributes.ts';
import { isMaskOf, isStarred } from './masks.ts';
import { type Note, noteOn } from './memory.ts';

export interface Sources {
  planned: Value | undefined;
  note: Note | undefined;
  /** For write-only values, which no plan holds. */
  config?: Value;
  /** Absent on create. */
  prior?: Value;
  /** What the API holds now. */
  current?: Value;
}

/** The object as the API should hold it: what the user set, and for the rest what it holds already. */
export function desiredObject(type: ObjectType, sources: Sources): Fields {
  return Object.fromEntries(type.attributes.map((attribute) => [attribute.name, desiredAttribute(attribute, sources)]));
}

function desiredAttribute(attribute: Attribute, above: Sources): Value | undefined {
  const { name, type } = attribute;
  const [planned, config, prior, current] = [above.planned, above.config, above.prior, above.current].map((value) =>
    fieldOf(value, name),
  );
  const note = noteOn(above.note, stepOf(attribute));
  if (note?.set) return desiredValue(type, { planned, note, config, prior, current });
  if (note?.hidden) {
    const version = `${name}_wo_version`;
    const isDue =
      !isFields(above.prior) ||
      attribute.requiredOnUpdate ||
      !isEqual(fieldOf(above.planned, version), fieldOf(above.prior, version));
    if (isDue) return fieldOf(above.config, `${name}_wo`);
  }
  if (note?.reset || attribute.role === 'variant' || attribute.role === 'body') return planned;
  const isUsable = (value: Value | undefined): boolean =>
    value !== undefined && value !== UNKNOWN && !isMaskOf(attribute, value);
  const held = [current, planned].find(isUsable);
  return isNull(held) ? undefined : withoutMasks(type, held);
}

function desiredValue(type: ValueType, sources: Sources): Value | undefined {
  const { planned, note } = sources;
  if (type.kind === 'object' && isFields(planned)) return desiredObject(type, sources);
  if (type.kind === 'list' && Array.isArray(planned))
    return planned.map(
      (item, index) => desiredValue(type.element, { planned: item, note: noteOn(note, index) }) ?? null,
    );
  if (type.kind !== 'map' || !isFields(planned)) return planned;
  const own = mapFields(planned, (item, key) =>
    desiredValue(type.element, { planned: item, note: noteOn(note, key), current: fieldOf(sources.current, key) }),
  );
  return { ...addedByApi(type.element, sources), ...own };
}

/** The entries that the API added to a map. Where it lacks one of the user's, another may be that one respelt. */
function addedByApi(element: ValueType, { prior, current }: Sources): Fields {
  if (!isFields(prior) || !isFields(current) || Object.keys(prior).some((key) => !Object.hasOwn(current, key)))
    return {};
  const added = entriesOf(current).filter(([key, value]) => !Object.hasOwn(prior, key) && !isStarred(value));
  return Object.fromEntries(added.map(([key, value]) => [key, withoutMasks(element, value)]));
}

/** Sent back, a mask would become the secret. */
function withoutMasks(type: ValueType, value: Value | undefined): Value | undefined {
  if (type.kind === 'list' && Array.isArray(value))
    return value.map((item) => withoutMasks(type.element, item) ?? null);
  if (type.kind === 'map' && isFields(value)) return mapFields(value, (item) => withoutMasks(type.element, item));
  if (type.kind !== 'object' || !isFields(value)) return value;
  const kept = type.attributes.filter((attribute) => !isMaskOf(attribute, fieldOf(value, attribute.name)));
  return Object.fromEntries(kept.map(({ name, type: own }) => [name, withoutMasks(own, fieldOf(value, name))]));
}
