import type { Operation, RequestBody } from '../../../model/index.ts';
import { parseNumber } from '../../values/number.ts';
import { type Fields, fieldOf, isEqual, isFields, isNull, type Value } from '../../values/value.ts';
import type { RemoteObject } from '../remote-object.ts';
import { underMask } from './field-mask.ts';
import { changedProperties, jsonPatch, mergePatch } from './patch.ts';

export function isPartial({ method, body }: Operation): boolean {
  return method === 'PATCH' || body?.encoding === 'json-patch';
}

/** The properties that a request carries even when the user set none. `held` is what the API has. */
export function alwaysSentIn({ alwaysSent = [] }: RequestBody, desired: Value | undefined, held?: Value): Fields {
  return Object.fromEntries(
    alwaysSent.map(({ key, constant }) => [key, fieldOf(desired, key) ?? fieldOf(held, key) ?? constant]),
  );
}

/** An update as the API's JSON. `held` is `desired` without the changes. */
export interface Difference {
  held: Value | undefined;
  desired: Value;
  current: Value;
  /** Something outside the body has changed. */
  isForced: boolean;
}

export interface UpdateRequest {
  body: Value;
  /** For an API that refuses `body`: the changes alone. */
  fallback?: Value;
  /** Attributes that take another value in this call's parameters. */
  values?: Fields;
}

/** Undefined when there is nothing to say. */
export function updateRequest(
  remote: RemoteObject,
  operation: Operation,
  difference: Difference,
): UpdateRequest | undefined {
  const { held, desired, current, isForced } = difference;
  const { body: shape, mask } = operation;
  if (!shape) return { body: {} };
  const { encoding, idKey, passthrough = [] } = shape;
  if (encoding === 'json-patch') {
    const steps = jsonPatch(held, desired, current);
    return steps.length > 0 || isForced ? { body: steps } : undefined;
  }
  if (!isFields(desired)) return { body: desired };

  const { type } = remote.subject;
  const id = String(remote.address.id);
  const identity: Fields = idKey
    ? { [idKey.key]: fieldOf(desired, idKey.key) ?? (idKey.numeric ? (parseNumber(id) ?? id) : id) }
    : {};
  const unmanaged = Object.fromEntries(passthrough.map((key) => [key, fieldOf(current, key) ?? undefined]));
  const fixed = alwaysSentIn(shape, desired, current);
  let body: Fields = { ...unmanaged, ...identity, ...desired, ...fixed };
  if (isPartial(operation)) {
    const patch = encoding === 'merge-patch' ? mergePatch(held, desired) : changedProperties(held, desired);
    if (!isFields(patch) || (Object.keys(patch).length === 0 && !isForced)) return undefined;
    const required = [
      ...type.attributes.filter(({ requiredOnUpdate }) => requiredOnUpdate).map(({ key }) => key),
      ...(type.union?.discriminator ? [type.union.discriminator] : []),
    ];
    const isAddressed = operation.pathAttributes.length > 0 && !idKey?.required;
    body = {
      ...(isAddressed ? {} : identity),
      ...Object.fromEntries(required.map((key) => [key, fieldOf(desired, key)])),
      ...patch,
      ...fixed,
    };
  }
  if (!mask) return { body };

  const holder = type.attributes.find(({ name }) => name === mask.attribute);
  const given = holder && (holder.role ? remote.address[holder.name] : fieldOf(desired, holder.key));
  const masked = underMask({ type, mask: given, patch: body, whole: { ...unmanaged, ...desired }, current, held });
  if (!masked) return undefined;
  if (!holder || isNull(given)) return { body: masked.body, fallback: isEqual(body, masked.body) ? undefined : body };
  return holder.role
    ? { body: masked.body, values: { [holder.name]: masked.mask } }
    : { body: { ...masked.body, [holder.key]: masked.mask } };
}
