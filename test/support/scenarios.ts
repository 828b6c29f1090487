import fc from 'fast-check';
import { boolean, crud, integer, list, map, number, object, readOnly, string, takes } from './specs.ts';

const KEYS = ['a', 'b', 'c', 'd'];
const OUTSIDE = { string: 'changed outside', number: 987654 };
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const mapValues = (fields, convert) =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, convert(value, key)]));
const isEmpty = (value) =>
  value === 0 ||
  value === false ||
  value === '' ||
  (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
const keep = (fields, wanted) =>
  Object.fromEntries(Object.entries(fields).filter(([key, value]) => wanted(value, key)));

const scalar = fc.constantFrom(
  string,
  string,
  integer,
  number,
  boolean,
  { ...string, default: 'usual' },
  { ...integer, nullable: true },
);
const objectOf = (member) =>
  fc
    .dictionary(fc.constantFrom(...KEYS), member, { minKeys: 1, noNullPrototype: true })
    .map((properties) => object(properties));
function schemaOf(depth) {
  if (depth === 0) return scalar;
  const inner = objectOf(schemaOf(depth - 1));
  const element = fc.oneof(fc.constantFrom(string, integer), inner);
  const lists = fc
    .tuple(element, fc.boolean())
    .map(([items, unordered]) => list(items, { 'x-terraform-ignore-order': unordered }));
  return fc.oneof(scalar, inner, lists, element.map(map), fc.constant({ type: 'object' }));
}

const text = fc.constantFrom('', 'x', 'y', 'Mixed', 'two words', 'é', '10');
const entries = (value) => fc.dictionary(fc.constantFrom('k', 'camelCase', 'x.y'), value, { noNullPrototype: true });
function valuesOf(schema) {
  if (schema.properties)
    return fc.record(mapValues(schema.properties, valuesOf), { requiredKeys: [], noNullPrototype: true });
  if (schema.items) return fc.array(valuesOf(schema.items), { maxLength: 3 });
  if (schema.additionalProperties) return entries(valuesOf(schema.additionalProperties));
  const whole = fc.integer({ min: -2, max: 3 });
  return {
    string: text,
    integer: whole,
    number: whole.map((value) => value / 10),
    boolean: fc.boolean(),
    object: entries(fc.oneof(text, whole, fc.array(text, { maxLength: 2 }), entries(whole))),
  }[schema.type];
}

const emptyOf = ({ type }) => ({ string: '', integer: 0, number: 0, boolean: false, array: [], object: {} })[type];
const unset = (value, { properties = {} }, fill) =>
  isObject(value) ? { ...mapValues(properties, fill), ...value } : value;

/** What an API does to each value that it gives back. `turn` counts its answers. */
const HABITS = {
  fillsDefaults: (value, schema) =>
    unset(value, schema, (own) => own.default ?? { string: 'filled', integer: 42, boolean: true }[own.type]),
  unsetAsEmpty: (value, schema) => unset(value, schema, emptyOf),
  unsetAsNull: (value, schema) => unset(value, schema, () => null),
  emptyAsNull: (value) => (isObject(value) ? mapValues(value, (member) => (isEmpty(member) ? null : member)) : value),
  omitsEmpty: (value) => (isObject(value) ? keep(value, (member) => !isEmpty(member)) : value),
  respells: (value) => (typeof value === 'string' ? value.toUpperCase() : value),
  quotesNumbers: (value) => (typeof value === 'number' ? String(value) : value),
  sorts: (value) =>
    Array.isArray(value)
      ? value.toSorted((left, right) => (JSON.stringify(left) < JSON.stringify(right) ? -1 : 1))
      : value,
  shuffles: (value, _, turn) => (Array.isArray(value) && turn % 2 === 1 ? value.toReversed() : value),
  omits: (value) => (isObject(value) ? keep(value, (_, key) => key !== 'c') : value),
  masks: (value) => (isObject(value) && typeof value.d === 'string' ? { ...value, d: '****' } : value),
  addsKeys: (value, schema) =>
    schema.additionalProperties?.type === 'string' && isObject(value) ? { ...value, system: 's' } : value,
};

function withHabits(value, schema, habits, turn) {
  const inner = (member, own) => withHabits(member, own ?? {}, habits, turn);
  const walked = Array.isArray(value)
    ? value.map((item) => inner(item, schema.items))
    : isObject(value)
      ? mapValues(value, (member, key) => inner(member, schema.properties?.[key] ?? schema.additionalProperties))
      : value;
  return habits.reduce((result, habit) => HABITS[habit](result, schema, turn), walked);
}

/** A schema, two configurations for it, and an API with habits. */
export const scenarios = objectOf(schemaOf(2)).chain((schema) =>
  fc.record({
    schema: fc.constant(schema),
    configs: fc.tuple(valuesOf(schema), valuesOf(schema)),
    habits: fc.subarray(Object.keys(HABITS), { maxLength: 4 }),
    update: fc.constantFrom('put', 'patch', 'merge'),
    pick: fc.nat(),
  }),
);

export function pathsOf({ schema, update }, path) {
  const whole = object({ id: readOnly(), revision: readOnly(), ...schema.properties });
  return crud(
    path,
    whole,
    update === 'put'
      ? {}
      : { put: false, patch: takes(whole, update === 'merge' ? 'application/merge-patch+json' : undefined) },
  );
}

function merged(target, patch, isDeep) {
  if (!isObject(patch)) return patch;
  const base = isObject(target) ? target : {};
  return keep(
    { ...base, ...mapValues(patch, (value, key) => (isDeep ? merged(base[key], value, true) : value)) },
    (value) => value !== null,
  );
}

const withoutNulls = (value) =>
  Array.isArray(value)
    ? value.map(withoutNulls)
    : isObject(value)
      ? mapValues(
          keep(value, (member) => member !== null),
          withoutNulls,
        )
      : value;

/** Serves a scenario's one object under `path`. `server.held` is what it was told, before its habits. */
export function serve(api, { schema, habits, update }, path) {
  const filling = habits.filter((habit) => habit === 'fillsDefaults' || habit === 'unsetAsEmpty');
  // What the API fills in need not be sent.
  const server = {
    held: undefined,
    holds: (config) => holds(withHabits(server.held, schema, filling), config, schema),
  };
  let [turn, revision] = [0, 0];
  server.stop = api.on(new RegExp(` ${path}(/|$)`), ({ method, body }) => {
    if (method !== 'GET')
      server.held = withoutNulls(method === 'PATCH' ? merged(server.held, body, update === 'merge') : body);
    if (method !== 'GET') revision += 1;
    return { body: { ...withHabits(server.held, schema, habits, turn++), id: '1', revision: String(revision) } };
  });
  return server;
}

/** Whether everything that `config` sets is in `held`, with lists in any order. */
function holds(held, config, schema, isLenient = false) {
  if (Array.isArray(config)) {
    const matches = (wanted, items) =>
      wanted.length === 0 ||
      items.some(
        (item, at) =>
          holds(item, wanted[0], schema?.items, isLenient) && matches(wanted.slice(1), items.toSpliced(at, 1)),
      );
    return held?.length === config.length && matches(config, held);
  }
  if (!isObject(config)) return held === config || (held === undefined && isEmpty(config) && isLenient);
  const isClosed =
    schema?.properties !== undefined || Object.keys(held ?? {}).every((key) => key in config || key === 'system');
  return (
    isObject(held) &&
    isClosed &&
    Object.entries(config).every(([key, value]) =>
      holds(held[key], value, schema?.properties?.[key] ?? schema?.additionalProperties, isLenient),
    )
  );
}

/** Changes one value that the configuration sets and the API shows. False when there is none. */
export function meddle(server, config, { schema, habits, pick }) {
  const { held } = server;
  const isHidden = (key, value) =>
    (key === 'c' && habits.includes('omits')) ||
    (key === 'd' && habits.includes('masks') && (typeof value === 'string' || habits.includes('quotesNumbers')));
  const places = (holder, wanted) =>
    Object.entries(wanted).flatMap(([key, value]) => {
      // The API may hold a list in another order than the configuration's.
      if (
        isHidden(key, value) ||
        holder[key] === undefined ||
        (Array.isArray(holder) && !holds(holder[key], value, { properties: {} }))
      )
        return [];
      return typeof value === 'object' ? places(holder[key], value) : [[holder, key]];
    });
  const all = places(held, config);
  const [holder, key] = all[pick % all.length] ?? [];
  if (holder) holder[key] = OUTSIDE[typeof holder[key]] ?? !holder[key];
  // Among items that are nearly alike, the change may only swap their roles, also through what the API fills in.
  return holder !== undefined && !holds(held, config, schema, true) && !server.holds(config);
}
