import type { JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { singular, snakeCase } from '../names.ts';

export interface Unwrapped {
  schema?: Schema;
  envelope: JsonPath;
}

/** Properties that describe a response, not what it is about. */
const META =
  /^_*(meta(_?data)?|links?|status(_code)?|success(ful)?|ok|errors?(_\w+)?|messages?|msg|code|warnings?|included|jsonapi|(request|trace|correlation)_id|request|result(_info|_code)?|response_\w+|api_version|kind|object|type|url|href|self|timestamp|time|took|duration|etag|stat|actions?|next_actions|odata_\w+)$/;
const PAGING =
  /(^|_)(pag(e|es|ing|ination)|next|prev(ious)?|total|count|cursor|limit|offset|more|size|marker|token|truncated|incomplete|first|last|start|end|skip)(_|$)/;
const WRAPPER =
  /^_*(data|results?|items?|values?|response|payload|resources?|entity|entities|records?|entries|content|objects?|list|rows|elements|embedded|body|hits|collection)$/;
const MAX_LAYERS = 3;

export function parsePropertyPath(text: string): JsonPath {
  return text === '' ? [] : text.split('.').map((step) => (step === '0' ? 0 : step));
}

/** The schema at a path, or undefined when the spec does not describe it. */
export function schemaAt(schema: Schema | undefined, path: JsonPath): Schema | undefined {
  return path.reduce<Schema | undefined>(
    (at, step) => (step === 0 ? at?.items : at?.flattened.properties.get(String(step))),
    schema,
  );
}

/** Whether a request has a property for the user to set at a path. */
export function takesAt(request: Schema | undefined, path: JsonPath): boolean {
  return path.every((_, index) => schemaAt(request, path.slice(0, index + 1))?.flag('readOnly') === false);
}

export function isStructured(schema: Schema | undefined): schema is Schema {
  return schema !== undefined && schema.type !== 'array' && schema.flattened.properties.size > 0;
}

function namesThing(key: string, thing: string): boolean {
  const name = singular(snakeCase(key));
  return (
    name === thing || name.endsWith(`_${thing}`) || thing.endsWith(`_${name}`) || name.replaceAll('_', '') === thing
  );
}

/** The step from a wrapper to the one object that it holds. */
function stepInside(schema: Schema, thing: string): JsonPath | undefined {
  if (schema.type === 'array') return isStructured(schema.items) ? [0] : undefined;
  const entries = [...schema.properties];
  const isCandidate = ([key, property]: [string, Schema]): boolean => {
    if (!isStructured(property.type === 'array' ? property.items : property)) return false;
    const isNamed = WRAPPER.test(snakeCase(key)) || namesThing(key, thing);
    return isNamed || (property.type !== 'array' && !META.test(snakeCase(key)));
  };
  const candidates = entries.filter(isCandidate);
  const named = candidates.filter(([key]) => WRAPPER.test(snakeCase(key)) || namesThing(key, thing));
  const [only, second] = named.length > 0 ? named : candidates;
  if (!only || second) return undefined;
  const [key, inner] = only;
  const others = entries.filter(([other]) => other !== key);
  const isBesideMeta = others.every(
    ([other]) => META.test(snakeCase(other)) || (named.length > 0 && PAGING.test(snakeCase(other))),
  );
  // An object that is named as the content, and has the id that its holder lacks, is the resource whatever comes with it.
  const isSideloaded =
    named.length > 0 && inner.properties.has('id') && !schema.properties.has('id') && !schema.properties.has('name');
  const isIdentified = others.length === 0 || named.length > 0 || inner.properties.has('id');
  return (isBesideMeta && isIdentified) || isSideloaded ? [key] : undefined;
}

function layersOf(schema: Schema | undefined, thing: string): Unwrapped[] {
  const layers: Unwrapped[] = [{ schema, envelope: [] }];
  for (let layer = layers[0]; layer?.schema && layers.length <= MAX_LAYERS; layer = layers.at(-1)) {
    const step = stepInside(layer.schema, thing);
    if (!step) break;
    layers.push({ schema: schemaAt(layer.schema, step), envelope: [...layer.envelope, ...step] });
  }
  return layers;
}

function keysOf(schema: Schema | undefined): string[] {
  return schema && schema.type !== 'array' ? [...schema.flattened.properties.keys()] : [];
}

/** The layer that has the most properties in common with `other`; of equals, the deepest that is clearly a wrapper's content. */
function closestLayer(layers: Unwrapped[], others: (Schema | undefined)[], thing: string): Unwrapped {
  const wanted = new Set(others.flatMap(keysOf));
  const shared = layers.map(({ schema }) => keysOf(schema).filter((key) => wanted.has(key)).length);
  const most = Math.max(...shared);
  const tied = layers.filter((_, index) => shared[index] === most);
  const isClear = ({ envelope, schema }: Unwrapped): boolean => {
    const key = String(envelope.findLast((step) => step !== 0) ?? 'data');
    return WRAPPER.test(snakeCase(key)) || namesThing(key, thing) || schema?.properties.has('id') === true;
  };
  return tied.findLast(isClear) ?? tied[0] ?? { envelope: [] };
}

/** The object in a read response. `request` is what creates it, which shows what is content and what is wrapping. */
export function unwrapResponse(schema: Schema | undefined, request: Schema | undefined, thing: string): Unwrapped {
  const layer = closestLayer(layersOf(schema, thing), [layersOf(request, thing).at(-1)?.schema], thing);
  return (request && !isStructured(request) && storedValueIn(layer, request)) || layer;
}

/** A store of whole values gives each back beside its key: `{ key, value }`. */
function storedValueIn({ schema, envelope }: Unwrapped, request: Schema): Unwrapped | undefined {
  const entries = [...(schema?.properties ?? [])];
  const [only, second] = entries.filter(
    ([key, property]) => WRAPPER.test(snakeCase(key)) && property.type === request.type && !isStructured(property),
  );
  return only && !second && entries.length <= 2 ? { schema: only[1], envelope: [...envelope, only[0]] } : undefined;
}

/** The object in a request, or in the answer to one, given the object that is read. */
export function unwrapLike(schema: Schema | undefined, object: Schema | undefined, thing: string): Unwrapped {
  return closestLayer(layersOf(schema, thing), [object], thing);
}

/** The objects in a list response, or undefined when it is no list. `isCollection`: the path has items below it. */
export function unwrapList(
  schema: Schema | undefined,
  thing: string,
  isCollection: boolean,
  depth = 0,
): Unwrapped | undefined {
  if (!schema) return undefined;
  if (schema.type === 'array') return isStructured(schema.items) ? { schema: schema.items, envelope: [] } : undefined;
  const entries = [...schema.flattened.properties];
  const isNamed = (key: string): boolean => WRAPPER.test(snakeCase(key)) || namesThing(key, thing);
  const lists = entries.flatMap(([key, property]) => {
    if (!isNamed(key) && META.test(snakeCase(key))) return [];
    const mayHold = property.type === 'array' || (depth < 2 && isNamed(key));
    const inner = mayHold ? unwrapList(property, thing, isCollection, depth + 1) : undefined;
    return inner ? [{ key, schema: inner.schema, envelope: [key, ...inner.envelope] }] : [];
  });
  const named = lists.filter(({ key }) => isNamed(key));
  const [only, second] = named.length > 0 ? named : lists;
  if (!only || second) return undefined;
  const isBesideMeta = entries.every(
    ([key]) => key === only.key || META.test(snakeCase(key)) || PAGING.test(snakeCase(key)),
  );
  const isAnObject = schema.properties.has('id') || schema.properties.has('name');
  return isBesideMeta || (!isAnObject && (named.length > 0 || isCollection))
    ? { schema: only.schema, envelope: only.envelope }
    : undefined;
}
