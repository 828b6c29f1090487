import type { ObjectType, ValueType } from '../../model/index.ts';
import { contentOf } from './free-form.ts';
import { parseNumber } from './number.ts';
import { type Fields, fieldOf, isFields, isNull, mapFields, UNKNOWN, type Value } from './value.ts';

/** `answer`: all of it, as a read would give it. */
export type Request = 'create' | 'update' | 'answer';

/** A value as the API takes it. What is null, unknown or not for this request is left out. */
export function toApi(type: ValueType, value: Value | undefined, request: Request): Value | undefined {
  if (value === undefined || value === UNKNOWN || isNull(value)) return undefined;
  switch (type.kind) {
    case 'dynamic':
    case 'json':
      return contentOf(type, value);
    case 'list':
      return Array.isArray(value) ? value.map((item) => toApi(type.element, item, request) ?? null) : undefined;
    case 'map':
      return isFields(value) ? mapFields(value, (child) => toApi(type.element, child, request)) : undefined;
    case 'object':
      return objectToApi(type, value, request);
    case 'string':
      return type.numeric ? (parseNumber(String(value)) ?? value) : value;
    default:
      return value;
  }
}

function objectToApi({ attributes, union }: ObjectType, value: Value, request: Request): Value {
  let json: Fields = {};
  for (const { name, key, type, mode, role, only = request, tag, updateKeys } of attributes) {
    const isSent =
      (request === 'answer' || (mode !== 'computed' && only === request)) &&
      (role === undefined || role === 'body' || role === 'variant');
    const own = isSent ? toApi(type, fieldOf(value, name), request) : undefined;
    if (own === undefined) continue;
    if (updateKeys && request === 'update') {
      const members = Object.entries(updateKeys).map(([member, place]) => [place, fieldOf(own, member)] as const);
      json = {
        ...json,
        ...Object.fromEntries(members.filter(([place, held]) => held !== undefined && !(place in json))),
      };
    } else if (role === undefined) json = { ...json, [key]: own };
    else if (!isFields(own)) return own;
    else
      json = { ...json, ...own, ...(tag !== undefined && union?.discriminator ? { [union.discriminator]: tag } : {}) };
  }
  return json;
}
