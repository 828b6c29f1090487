import type { Attribute, ObjectType, ValueType } from '../../model/index.ts';
import { type Fields, fieldOf, isEqual, isFields, isNull, mapFields, UNKNOWN, type Value } from '../values/value.ts';
import { stepOf } from './attributes.ts';
import { looksMasked, maybeSecret } from './likeness.ts';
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
    value !== undefined && value !== UNKNOWN && !(maybeSecret(attribute) && looksMasked(value));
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
  return mapFields(planned, (item, key) =>
    desiredValue(type.element, { planned: item, note: noteOn(note, key), current: fieldOf(sources.current, key) }),
  );
}

/** Sent back, a mask would become the secret. */
function withoutMasks(type: ValueType, value: Value | undefined): Value | undefined {
  if (type.kind === 'list' && Array.isArray(value))
    return value.map((item) => withoutMasks(type.element, item) ?? null);
  if (type.kind === 'map' && isFields(value)) return mapFields(value, (item) => withoutMasks(type.element, item));
  if (type.kind !== 'object' || !isFields(value)) return value;
  const kept = type.attributes.filter(
    (attribute) => !(maybeSecret(attribute) && looksMasked(fieldOf(value, attribute.name))),
  );
  return Object.fromEntries(kept.map(({ name, type: own }) => [name, withoutMasks(own, fieldOf(value, name))]));
}

/** An argument that was removed from the configuration and has no default to go back to. */
export interface Reset {
  attribute: Attribute;
  names: string[];
  /** Its place in the request. */
  keys: string[];
}

/** Only those outside collections: a collection is always sent whole. */
export function resetsOf(
  type: ObjectType,
  note: Note | undefined,
  above: Omit<Reset, 'attribute'> = { names: [], keys: [] },
): Reset[] {
  return type.attributes.flatMap((attribute): Reset[] => {
    const own = noteOn(note, stepOf(attribute));
    const { name, key, role, only = 'update' } = attribute;
    if (only !== 'update' || (role !== undefined && role !== 'variant')) return [];
    const place = { names: [...above.names, name], keys: role === 'variant' ? above.keys : [...above.keys, key] };
    if (own?.reset) return role === undefined && attribute.default === undefined ? [{ attribute, ...place }] : [];
    return own?.set && attribute.type.kind === 'object' ? resetsOf(attribute.type, own, place) : [];
  });
}
