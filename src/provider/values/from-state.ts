import { type Attribute, isPrimitive, type ObjectType, type ValueType } from '../../model/index.ts';
import { toFreeForm } from './free-form.ts';
import { fromApi } from './from-api.ts';
import { parseJson } from './json.ts';
import {
  Dynamic,
  entriesOf,
  type Fields,
  fieldOf,
  isFields,
  isNull,
  isScalar,
  mapFields,
  type Value,
} from './value.ts';

/**
 * State written by any release, as a value of today's type. An attribute that was dropped is left behind, and one that
 * cannot be converted becomes null; the read that follows fills it in.
 */
export function fromState(type: ObjectType, written: Value | undefined): Fields | null {
  if (!isFields(written)) return null;
  const stored = type.alternatives ? withoutVariants(type, written) : written;
  const fields: Fields = {};
  // A loop, because each object of a plan passes through here.
  for (const { name, role, previousNames, type: own } of type.attributes) {
    const value =
      fieldOf(stored, name) ?? previousNames?.map((old) => fieldOf(stored, old)).find((held) => !isNull(held));
    fields[name] = role === 'writeOnly' || role === 'former' ? null : convert(own, value);
  }
  return fields;
}

/** State that has arguments inside a variant which is now merged, with those at its top. */
function withoutVariants({ attributes, alternatives = [] }: ObjectType, stored: Fields): Fields {
  const own = (name: string): Attribute | undefined =>
    attributes.find((other) => other.name === name && other.role !== 'former');
  const spread = (fields: Fields): [string, Value][] =>
    entriesOf(fields).flatMap(([name, value]) =>
      !own(name) && isFields(value) ? spread(value) : value === null ? [] : [[name, value]],
    );
  const chosen = alternatives.filter(({ variant }) => {
    const [held, today] = [fieldOf(stored, variant), own(variant)];
    // A variant may have had the name of its argument, which is then inside it.
    return isFields(held) && (!today || isPrimitive(today.type) || Object.hasOwn(held, variant));
  });
  const lifted = chosen.flatMap(({ variant, tag }): [string, Value][] => [
    [variant, null],
    ...spread(stored[variant] as Fields),
    ...(tag ? [[tag.attribute, tag.value] satisfies [string, Value]] : []),
  ]);
  return { ...stored, ...Object.fromEntries(lifted) };
}

/** State holds a dynamic value as its type and its value. */
function asDynamic(stored: Value): Dynamic | undefined {
  const [type, content] = [fieldOf(stored, 'type'), fieldOf(stored, 'value')];
  const isType =
    (Array.isArray(type) && typeof type[0] === 'string' && typeof type[1] !== 'undefined') ||
    /^(string|number|bool)$/.test(typeof type === 'string' ? type : '');
  return isFields(stored) && Object.keys(stored).length === 2 && isType && content !== undefined
    ? new Dynamic(type, content)
    : undefined;
}

function convert(type: ValueType, stored: Value | undefined): Value {
  if (stored === undefined || stored === null) return null;
  const dynamic = asDynamic(stored);
  if (type.kind === 'dynamic') return dynamic ?? toFreeForm(type, stored) ?? null;
  // An object or a map may well have the members `type` and `value`.
  const isOwnShape = typeof dynamic?.type === 'string' && (type.kind === 'object' || type.kind === 'map');
  const value = dynamic && !isOwnShape ? dynamic.content : stored;
  if (type.kind === 'json') return typeof value === 'string' ? value : (toFreeForm(type, value) ?? null);
  const isComposite = type.kind === 'list' || type.kind === 'map' || type.kind === 'object';
  const decoded =
    isComposite && typeof value === 'string' && /^\s*[[{]/.test(value) ? (parseJson(value) ?? value) : value;
  const [choice] =
    type.kind === 'list' && type.wasChoice && isFields(decoded)
      ? entriesOf(decoded).filter(([, own]) => own !== null)
      : [];
  if (type.kind === 'list' && choice) return convert({ ...type, wasChoice: undefined }, choice[1]);
  if (type.kind === 'list')
    return (Array.isArray(decoded) ? decoded : [decoded]).map((item) => convert(type.element, item));
  // A block is stored as a list of one.
  const single = Array.isArray(decoded) ? (decoded.length === 1 ? decoded[0] : undefined) : decoded;
  if (type.kind === 'object') return fromState(type, single);
  if (type.kind === 'map') return isFields(single) ? mapFields(single, (child) => convert(type.element, child)) : null;
  return isScalar(single) ? (fromApi(type, single) ?? null) : null;
}
