import type { FreeFormType, ValueType } from '../../model/index.ts';
import { parseJson, stringifyJson } from './json.ts';
import { Dynamic, entriesOf, isFields, isNumber, type Value } from './value.ts';

export function isFreeForm(type: ValueType): type is FreeFormType {
  return type.kind === 'dynamic' || type.kind === 'json';
}

/** The JSON that a free-form value stands for, whether it was written as HCL or with `jsonencode`. */
export function contentOf(type: FreeFormType, value: Value | undefined): Value | undefined {
  const written = value instanceof Dynamic ? value.content : value;
  if (typeof written !== 'string') return written;
  const mayBeJson = type.kind === 'json' || (type.shape !== 'scalar' && /^\s*[[{]/.test(written));
  const parsed = mayBeJson ? parseJson(written) : undefined;
  return parsed === undefined ? written : parsed;
}

/** JSON as a free-form value. It is spelt as `like` is, so that a plan shows only what differs. */
export function toFreeForm(type: FreeFormType, content: Value | undefined, like?: Value): Value | undefined {
  if (content === undefined || content === null) return content;
  if (type.kind === 'json')
    return typeof content === 'string' && parseJson(content) === undefined ? content : stringifyJson(content);
  const wasEncoded =
    like instanceof Dynamic && typeof like.content === 'string' && typeof contentOf(type, like) !== 'string';
  const written = wasEncoded && (Array.isArray(content) || isFields(content)) ? stringifyJson(content) : content;
  return new Dynamic(typeOf(written), written);
}

function typeOf(value: Value): unknown {
  if (Array.isArray(value)) return ['tuple', value.map(typeOf)];
  if (isFields(value))
    return ['object', Object.fromEntries(entriesOf(value).map(([key, child]) => [key, typeOf(child)]))];
  return isNumber(value)
    ? 'number'
    : typeof value === 'string'
      ? 'string'
      : typeof value === 'boolean'
        ? 'bool'
        : 'dynamic';
}
