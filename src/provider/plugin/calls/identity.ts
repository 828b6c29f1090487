import { identityType, type Resource } from '../../../model/index.ts';
import { identityOf } from '../../lifecycle/import.ts';
import { fromState } from '../../values/from-state.ts';
import { parseJson } from '../../values/json.ts';
import type { Fields } from '../../values/value.ts';
import type { Message } from '../protobuf.ts';
import { encodeObject } from '../wire-value.ts';
import type { Call } from './call.ts';

/** Always sent: a Terraform that does not know identities passes over the field. */
export function encodeIdentity(resource: Resource, state: Fields | null): Message | undefined {
  const identity = state && identityOf(resource, state);
  return identity ? { 1: encodeObject(identityType(resource), identity) } : undefined;
}

export const upgradeResourceIdentity: Call = {
  diagnosticsField: 2,
  answer(request, instance) {
    const type = identityType(instance.subject(request.text(1)).resource);
    return { fields: { 1: { 1: encodeObject(type, fromState(type, parseJson(request.message(3).text(1)))) } } };
  },
};
