import type { Raw } from '../../spec/raw.ts';
import type { Schema, Variant } from '../../spec/schema.ts';
import { PREFIX } from '../extensions.ts';
import { singular, snakeCase } from '../names.ts';
import { isStructured } from '../operations/property-path.ts';
import { discriminatorOf, tagOf } from './discriminator.ts';
import { type Clues, type Proposal, weigh } from './proposal.ts';
import { readsAsSecret } from './secret.ts';

/** Variants as one object. */
export interface Merged {
  schema: Schema;
  /** Those that it stands for. One that makes many objects at once is left out. */
  options: Variant[];
  discriminator?: string;
}

const nodeOf = ({ parts }: Schema): Raw => ({ allOf: parts });
const inputsOf = ({ flattened }: Schema): string[] =>
  [...flattened.properties].filter(([, property]) => !property.flag('readOnly')).map(([key]) => key);

/** Whether `many` makes several of what `one` makes: it is a list of it, or has `names` for its `name`. */
function isManyOf({ schema: many }: Variant, { schema: one }: Variant): boolean {
  if (many.type === 'array') return one.type !== 'array' && many.items?.identity === one.identity;
  const [own, others] = [inputsOf(many), inputsOf(one)];
  const [added, lacking] = [own.filter((key) => !others.includes(key)), others.filter((key) => !own.includes(key))];
  const [key = ''] = added;
  return (
    added.length === 1 &&
    lacking.length === 1 &&
    many.flattened.properties.get(key)?.type === 'array' &&
    singular(snakeCase(key)) === snakeCase(lacking[0] ?? '') &&
    /^(name|hostname|label|title)s$/.test(snakeCase(key))
  );
}

const LIMITS =
  'minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength pattern minItems maxItems default'.split(' ');
const MAX_DEPTH = 3;

/** What any of them says about hiding or replacing holds for all. */
function marksOf(schemas: Schema[]): Raw {
  const isMark = ([key, value]: [string, unknown]): boolean =>
    (key.startsWith(PREFIX) && value !== false) ||
    (key === 'writeOnly' && value === true) ||
    (key === 'format' && value === 'password');
  const secret = schemas.find((schema) => readsAsSecret({ key: 'value', descriptions: [schema.text('description')] }));
  const marks = schemas
    .toReversed()
    .flatMap(({ parts }) => parts.flatMap((part) => Object.entries(part).filter(isMark)));
  return { ...Object.fromEntries(marks), ...(secret && { description: secret.get('description') }) };
}

/** One property that takes the values of all of them, or undefined when they are different things of one name. */
function joined(schemas: Schema[], depth: number): Raw | undefined {
  const [first] = schemas;
  if (!first || schemas.every((other) => other === first)) return first && nodeOf(first);
  const kinds = new Set(schemas.map(({ type }) => (type === 'integer' ? 'number' : type)));
  const differs = (keyword: string): boolean => schemas.some((other) => other.get(keyword) !== first.get(keyword));
  const isEnum = schemas.every(({ values }) => values);
  const widened = {
    ...marksOf(schemas),
    ...Object.fromEntries(LIMITS.filter(differs).map((keyword) => [keyword, null])),
    type: kinds.has('number') && differs('type') ? 'number' : undefined,
    readOnly: schemas.every((schema) => schema.flag('readOnly')),
    enum: isEnum ? [...new Set(schemas.flatMap(({ values = [] }) => values))] : [],
  };
  const isScalar = kinds.size === 1 && first.type !== undefined && first.type !== 'object' && first.type !== 'array';
  if (isScalar) {
    const { const: _, ...keywords } = Object.assign({}, ...first.parts.toReversed()) as Raw;
    return {
      ...keywords,
      $ref: undefined,
      allOf: undefined,
      oneOf: undefined,
      anyOf: undefined,
      ...widened,
      type: widened.type ?? first.type,
    };
  }
  if (kinds.size > 1 || depth >= MAX_DEPTH) return undefined;
  if (schemas.every(({ identity }) => identity === first.identity))
    return { ...nodeOf(first), ...marksOf(schemas), readOnly: widened.readOnly };
  const description = first.get('description');
  if (first.type === 'array') {
    const items = schemas.every((schema) => schema.items)
      ? joined(
          schemas.flatMap((schema) => schema.items ?? []),
          depth + 1,
        )
      : undefined;
    return items && { type: 'array', description, items, ...marksOf(schemas), readOnly: widened.readOnly };
  }
  if (schemas.every((schema) => !isStructured(schema)))
    return schemas.every(({ variants }) => !variants) || first.variants
      ? { ...nodeOf(first), ...marksOf(schemas) }
      : undefined;
  const object =
    schemas.every((schema) => isStructured(schema) && !schema.variants) && shareOf(schemas) >= 0.5
      ? objectOf(schemas, depth + 1)
      : undefined;
  return object && { ...object, description, ...marksOf(schemas), readOnly: widened.readOnly };
}

function objectOf(schemas: Schema[], depth: number): (Raw & { properties: Raw; required: string[] }) | undefined {
  const keys = new Set(schemas.flatMap(({ flattened }) => [...flattened.properties.keys()]));
  const properties = [...keys].map(
    (key) =>
      [
        key,
        joined(
          schemas.flatMap(({ family }) => family.flatMap(({ properties: own }) => own.get(key) ?? [])),
          depth,
        ),
      ] as const,
  );
  if (properties.some(([, node]) => !node)) return undefined;
  const required = [...keys].filter((key) => schemas.every((schema) => schema.required.has(key)));
  return { type: 'object', properties: Object.fromEntries(properties), required };
}

/** The part of all their arguments that each of them has. */
function shareOf(schemas: Schema[], discriminator?: string, common: string[] = []): number {
  const inputs = schemas.map((schema) =>
    [...new Set([...common, ...inputsOf(schema)])].filter((key) => key !== discriminator),
  );
  const all = [...new Set(inputs.flat())];
  return all.length === 0 ? 1 : all.filter((key) => inputs.every((own) => own.includes(key))).length / all.length;
}

const merges = new WeakMap<Schema, Merged | undefined>();

/** The variants of a schema as one object, whether or not that suits them. Undefined if they contradict each other. */
export function mergedOf(schema: Schema): Merged | undefined {
  if (!merges.has(schema)) merges.set(schema, merge(schema));
  return merges.get(schema);
}

function merge(schema: Schema): Merged | undefined {
  const { variants } = schema;
  const options = variants?.options.filter((option, _, all) => !all.some((other) => isManyOf(option, other))) ?? [];
  const areObjects = options.every(({ schema: own }) =>
    own.family.every(({ type = 'object', additional }) => type === 'object' && !additional),
  );
  const object =
    variants && options.length > 0 && areObjects
      ? objectOf(
          options.map((option) => option.schema),
          0,
        )
      : undefined;
  if (!variants || !object) return undefined;
  const discriminator = discriminatorOf(variants);
  const tags = options.flatMap((option) => tagOf(option, discriminator) ?? []);
  const isTagged = discriminator !== undefined && tags.length === options.length;
  const properties: Raw = { ...object.properties };
  for (const [key, own] of schema.properties) properties[key] = { allOf: [properties[key], nodeOf(own)] };
  if (isTagged) {
    const { flattened } = schema;
    const values = [...tags, ...options.flatMap((option) => option.schema.properties.get(discriminator)?.values ?? [])];
    const description = flattened.properties.get(discriminator)?.get('description');
    // A spec may name its variants and leave the values open, or list more of them than it has variants for.
    const isOpen = options.some(
      (option) => option.mappedTag === undefined && !option.schema.properties.get(discriminator)?.values,
    );
    properties[discriminator] = { type: 'string', description, enum: isOpen ? undefined : [...new Set(values)] };
  }
  // A spec may list above its variants what only one of them has.
  const isCommon = (key: string): boolean =>
    schema.properties.has(key) || options.every((option) => option.schema.flattened.properties.has(key));
  const required = [...[...schema.required].filter(isCommon), ...object.required, ...(isTagged ? [discriminator] : [])];
  const node = { type: 'object', description: schema.get('description'), properties, required };
  return { schema: schema.derive(node), options, discriminator: isTagged ? discriminator : undefined };
}

interface Subject extends Merged {
  share: number;
  read: Schema | undefined;
}

const FEW = 8;

const CLUES: Clues<Subject> = [
  {
    oneOf: [
      [6, 'the other one only makes many at once', ({ options }) => options.length === 1],
      [6, 'they share most of their properties', ({ share }) => share >= 0.5],
      [3, 'they share some of their properties', ({ share }) => share >= 0.25],
    ],
  },
  [2, 'no property says which one is meant', ({ discriminator }) => discriminator === undefined],
  [
    4,
    'they have no names, and require nothing',
    ({ options }) => options.every(({ name, schema }) => name === undefined && schema.required.size === 0),
  ],
  [1, 'they have few properties in all', ({ schema }) => inputsOf(schema).length <= FEW],
  [
    3,
    'the API answers with one kind of object for all',
    ({ read, schema, discriminator }) =>
      discriminator === undefined &&
      isStructured(read) &&
      !read.variants &&
      inputsOf(schema).some((key) => read.properties.has(key)),
  ],
];

/** Variants that are better written as plain arguments. `read` is the same value as it is answered. */
export function plainVariantsOf(sent: Schema, read: Schema | undefined, name: string): Proposal<Merged> | undefined {
  const merged = sent.variants && mergedOf(sent);
  if (!merged) return undefined;
  const common = [...sent.properties].filter(([, property]) => !property.flag('readOnly')).map(([key]) => key);
  const share = shareOf(
    merged.options.map(({ schema }) => schema),
    merged.discriminator,
    common,
  );
  const { weight, evidence } = weigh({ ...merged, share, read }, CLUES);
  return weight >= 6 ? { value: merged, claim: `the variants of ${name} are plain arguments`, evidence } : undefined;
}

/** The list among variants that are one item or a list of such. */
export function listOfOneOrMany({ variants }: Schema): Schema | undefined {
  const [first, second, third] = variants?.options.map(({ schema }) => schema) ?? [];
  const [many, one] = first?.type === 'array' ? [first, second] : [second, first];
  const isSame = one?.type !== undefined && many?.items?.type === one.type && many.items.identity === one.identity;
  return !third && many?.type === 'array' && one?.type !== 'array' && isSame ? many : undefined;
}
