import { type Attribute, type Identifier, isPrimitive, type JsonPath, type ObjectType } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact, when } from '../compact.ts';
import type { Config } from '../config/schema.ts';
import { editionHas } from '../editions.ts';
import { Extensions } from '../extensions.ts';
import { freeName, snakeCase } from '../names.ts';
import { parsePropertyPath } from '../operations/envelope.ts';
import { isItemShape, pathParameters, shapeOf } from '../paths.ts';
import { isSecretProperty, refersElsewhere } from '../patterns/false-id.ts';
import type { Overrides } from '../schemas/overrides.ts';

/** The parameter that picks one object out. */
export interface IdParameter {
  name: string;
  /** Absent for a query parameter. */
  position?: string;
  /** It is in the create path too, so the user chooses its value. */
  chosen: boolean;
}

export function idParameterOf(
  create: ApiOperation | undefined,
  others: (ApiOperation | undefined)[],
): IdParameter | undefined {
  const inCreate = new Set(pathParameters(create?.path ?? '').map(({ position }) => position));
  for (const operation of others) {
    const last = pathParameters(operation?.path ?? '').at(-1);
    if (!operation || !last) continue;
    const shape = shapeOf(operation.path);
    const chosen = create !== undefined && shape === shapeOf(create.path) && isItemShape(shape);
    if (chosen || (!inCreate.has(last.position) && (create || isItemShape(shape)))) return { ...last, chosen };
  }
  const isOwn = (name: string): boolean =>
    create !== undefined && !create.parameters.some((other) => other.name === name);
  const query = others
    .flatMap((operation) => operation?.parameters ?? [])
    .find((item) => item.in === 'query' && item.required && isOwn(item.name));
  return query && { name: query.name, chosen: false };
}

export interface FoundProperty {
  path: JsonPath;
  /** Only a likely candidate. */
  guessed: boolean;
  /** It is the object's id, and the path may ask for something else, such as a name. */
  mayNotFit?: boolean;
}

interface Search {
  parameter: string | undefined;
  thing: string;
  overrides: Overrides;
  /** `id` from the config. */
  given: string | undefined;
  /** The body that creates the object. */
  sent?: Schema;
  /** dikhan's provider stored `id`, whatever the path parameter is called. */
  idFirst?: boolean;
  /** Properties that are known not to be the id. */
  barred?: string[];
}

function canIdentify({ type, variants }: Schema): boolean {
  return type === undefined
    ? variants?.options.some((option) => option.schema.properties.size > 0) !== true
    : type !== 'object' && type !== 'array' && type !== 'boolean';
}

const OTHERS_ID = /request|trace|task|job|operation|account|tenant|owner|user|parent/i;

const squeezed = (name: string): string => snakeCase(name).replaceAll('_', '');

/** The property that identifies an object, among those of `schemas`. */
export function findIdProperty(
  schemas: (Schema | undefined)[],
  { parameter, thing, overrides, given, sent, idFirst, barred = [] }: Search,
): FoundProperty | undefined {
  const all = schemas.flatMap((schema) => (schema && schema.type !== 'array' ? [...schema.flattened.properties] : []));
  const marked = all.find(([key, { parts }]) => new Extensions(overrides.at([key]), ...parts).flag('id'));
  const keys = all.filter(([key, schema]) => canIdentify(schema) && !barred.includes(key)).map(([key]) => key);
  const named = (name: string | undefined): string | undefined =>
    name === undefined
      ? undefined
      : (keys.find((key) => key === name) ?? keys.find((key) => squeezed(key) === squeezed(name)));
  if (given !== undefined)
    return { path: given.includes('.') ? parsePropertyPath(given) : [named(given) ?? given], guessed: false };
  const wanted = parameter === undefined ? undefined : snakeCase(overrides.aliasOf(parameter) ?? parameter);
  const endings = keys.filter((key) => wanted?.endsWith(`_${snakeCase(key)}`)).sort((a, b) => b.length - a.length);
  const likeParameter = named(wanted) ?? (wanted?.includes('_or_') ? undefined : endings[0]);
  const sure = marked?.[0] ?? (idFirst ? named('id') : undefined) ?? likeParameter;
  if (sure !== undefined) return { path: [sure], guessed: false };
  const nested = (name: string | undefined): JsonPath | undefined => {
    const holder = all.find(
      ([key, schema]) =>
        /^(meta(data)?|sys|attributes)$/i.test(key) && name !== undefined && schema.properties.has(name),
    );
    return holder && name !== undefined ? [holder[0], name] : undefined;
  };
  const id = named('id') ?? named(`${thing}_id`);
  const path = (wanted === 'id' ? undefined : nested(parameter)) ?? (id === undefined ? nested('id') : [id]);
  const asksForId = wanted === undefined || wanted.endsWith('id') || squeezed(thing).endsWith(squeezed(wanted));
  if (path) return { path, guessed: false, mayNotFit: !asksForId && path.at(-1) !== parameter };
  const specific =
    wanted === 'id' || wanted === undefined ? undefined : keys.find((key) => snakeCase(key).endsWith(`_${wanted}`));
  const candidates = [
    'uuid',
    'guid',
    'uid',
    'sid',
    `${thing}_uuid`,
    'identifier',
    `${thing}_key`,
    'key',
    'slug',
    `${thing}_name`,
    'name',
    'code',
  ];
  // Ids that the user sends refer to other objects. If the API adds just one of its own, that is this object's.
  const isSent = (key: string): boolean => sent?.flattened.properties.get(key)?.flag('readOnly') === false;
  const added = [...new Set(keys)].filter(
    (key) => /_id$/.test(snakeCase(key)) && !isSent(key) && !OTHERS_ID.test(snakeCase(key)),
  );
  const onlyAdded = sent && added.length === 1 ? added[0] : undefined;
  const candidate = candidates.map(named).find(Boolean);
  // A path that asks for an id does not mean a name that the user chose.
  const yields = wanted === 'id' && candidate !== undefined && isSent(candidate);
  const guess =
    specific ??
    keys.find((key) => /_id$/.test(snakeCase(key)) && thing.endsWith(`_${snakeCase(key).slice(0, -3)}`)) ??
    (yields ? (onlyAdded ?? candidate) : (candidate ?? onlyAdded));
  return guess === undefined ? undefined : { path: [guess], guessed: true };
}

/** An argument that refers to something else, or a secret, that neither the path nor the config asks for by name. */
function isFalseId(
  { path: [key, below], guessed }: FoundProperty,
  schemas: (Schema | undefined)[],
  search: Search,
): boolean {
  const { parameter = 'id', thing, overrides, given, sent } = search;
  if (typeof key !== 'string' || below !== undefined || given !== undefined) return false;
  const views = schemas.flatMap((schema) => schema?.flattened.properties.get(key) ?? []);
  const isAskedFor =
    squeezed(key) === squeezed(overrides.aliasOf(parameter) ?? parameter) ||
    new Extensions(overrides.at([key]), ...views.flatMap(({ parts }) => parts)).flag('id');
  return (
    key !== 'id' &&
    !isAskedFor &&
    (refersElsewhere(key, thing, sent) || (guessed && isSecretProperty(key, thing, views)))
  );
}

/** As `findIdProperty`, passing over what only looks like the id. */
export function findTrueId(
  schemas: (Schema | undefined)[],
  search: Search,
): { found: FoundProperty | undefined; passedOver: string[] } {
  const { barred = [] } = search;
  const found = findIdProperty(schemas, search);
  return found && isFalseId(found, schemas, search)
    ? findTrueId(schemas, { ...search, barred: [...barred, String(found.path[0])] })
    : { found, passedOver: barred };
}

/** Where an answer to create that is not the object holds the id: under the parameter's name, or as all that it holds. */
export function findCreatedId(answer: Schema | undefined, search: Search): FoundProperty | undefined {
  const own = { ...search, given: undefined };
  const found = createdIdIn(answer, own);
  return found && !isFalseId(found, [answer], own) ? found : undefined;
}

function createdIdIn(answer: Schema | undefined, search: Search): FoundProperty | undefined {
  const found = findIdProperty([answer], search);
  if (found && !found.guessed && found.path.length === 1) return found;
  const idLike = [...(answer?.properties ?? [])].filter(
    // Generators write `object` for a value whose type they do not know.
    ([key, schema]) =>
      (canIdentify(schema) || (schema.type === 'object' && !schema.properties.size && !schema.additional)) &&
      /(^|_)(id|uuid|guid|key|number)$/.test(snakeCase(key)),
  );
  const [key, other] = idLike.map(([name]) => name);
  const isOnly = key !== undefined && other === undefined && !/request|trace|task|job|operation/i.test(key);
  return isOnly ? { path: [key], guessed: true } : undefined;
}

/**
 * Gives an object the string attribute `id`, and says which other attribute holds the same value.
 * `keepsApart`: a property called `id` stays an attribute of its own, even if it is that value.
 */
export function withId(
  type: ObjectType,
  path: JsonPath | undefined,
  keepsApart = false,
): { type: ObjectType; identifier: Identifier } {
  const holder = path?.length === 1 ? type.attributes.find(({ key, role }) => key === path[0] && !role) : undefined;
  const isTaken = (name: string): boolean => type.attributes.some((attribute) => attribute.name === name);
  const isOwn = !keepsApart && holder?.name === 'id' && (isPrimitive(holder.type) || holder.type.kind === 'dynamic');
  const others = type.attributes
    .filter((attribute) => !(isOwn && attribute === holder))
    .map(
      (attribute): Attribute =>
        attribute.name === 'id' ? { ...attribute, name: freeName('id_value', isTaken) } : attribute,
    );
  const id: Attribute = isOwn
    ? asId(holder)
    : {
        name: 'id',
        key: '(id)',
        role: 'parameter',
        mode: 'computed',
        type: { kind: 'string' },
        description: 'The identifier.',
      };
  const attribute = isOwn ? undefined : others.find(({ key }) => key === holder?.key)?.name;
  return { type: { ...type, attributes: [id, ...others] }, identifier: compact({ path, attribute }) };
}

/** Where the API knows an object by a secret, `id` is one too. */
export function withSecretId(attributes: Attribute[], identifier: Identifier | undefined, config: Config): Attribute[] {
  const isSecret = attributes.some(({ name, sensitive }) => name === identifier?.attribute && sensitive);
  if (!isSecret || !editionHas(config, 'hidesSecrets')) return attributes;
  return attributes.map((attribute) => (attribute.name === 'id' ? { ...attribute, sensitive: true } : attribute));
}

function asId(holder: Attribute): Attribute {
  const { description, key, type } = holder;
  const stringType =
    type.kind === 'string' ? type : compact({ kind: 'string' as const, numeric: when(type.kind === 'number') });
  const isInput = holder.mode !== 'computed' && holder.only !== 'update';
  const traits: Partial<Attribute> = isInput ? { mode: holder.mode, forceNew: true, only: holder.only } : {};
  return compact({ name: 'id', key, type: stringType, mode: 'computed', description, ...traits });
}
