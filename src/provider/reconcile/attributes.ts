import { type Attribute, changedAside, isFilledByApi, type Resource, type ValueType } from '../../model/index.ts';
import { fromApi } from '../values/from-api.ts';
import { isFields, type Value } from '../values/value.ts';

/** Its value is never taken from an answer. */
export function isLocal({ role }: Attribute): boolean {
  return role !== undefined && role !== 'body' && role !== 'variant';
}

/** Whether the API's value may stand where the configuration has none. Terraform allows that in a block only under `legacy`. */
export function isFillable(attribute: Attribute, legacy: boolean): boolean {
  return isFilledByApi(attribute) && (!attribute.block || legacy || attribute.mode === 'computed');
}

export function defaultOf(attribute: Attribute): Value | undefined {
  return fromApi(attribute.type, attribute.default);
}

/** The step to an attribute's note. A secret's companions share its key, and must not share its note. */
export function stepOf({ key, name, role }: Attribute): string {
  return role === 'writeOnly' || role === 'writeOnlyVersion' || role === 'former' ? `(${name})` : key;
}

/** Stands for a part of a free-form value, whose type is whatever it holds. */
export const ANY: ValueType = { kind: 'bool' };

/** The type by which to walk a value: for `ANY`, that of a list or a map of `ANY`. */
export function shapeOf(type: ValueType, value: Value | undefined): ValueType {
  if (type !== ANY) return type;
  return Array.isArray(value) ? { kind: 'list', element: ANY } : isFields(value) ? { kind: 'map', element: ANY } : ANY;
}

/** Whether one of the resource's own calls sends a change to it. */
export function reachesApi(attribute: Attribute, { operations: { update }, steps }: Resource): boolean {
  if (changedAside(steps).includes(attribute.name)) return true;
  if (update?.parameters?.some((parameter) => parameter.attribute === attribute.name)) return true;
  const isInBody =
    (!isLocal(attribute) || attribute.role === 'writeOnlyVersion') && (attribute.only ?? 'update') === 'update';
  return update?.body !== undefined && isInBody;
}
