import { Failure } from '../../diagnostic.ts';
import type { Subject } from '../../subject.ts';
import { fromState } from '../../values/from-state.ts';
import { parseJson } from '../../values/json.ts';
import type { Message, Received } from '../protobuf.ts';
import { encodeObject } from '../wire-value.ts';
import type { Call } from './call.ts';

/** Every schema has version 0: state is converted by its shape, so no release needs to know those before it. */
function upgraded({ type }: Subject, rawState: Received): Message {
  const state = fromState(type, parseJson(rawState.text(1)));
  if (!state)
    throw new Failure(
      'The state cannot be read',
      'It is in the format of Terraform 0.11 or earlier. Refresh it once with the provider that wrote it, on Terraform 0.12 or later.',
    );
  return encodeObject(type, state);
}

export const upgradeResourceState: Call = {
  diagnosticsField: 2,
  answer: (request, instance) => ({ fields: { 1: upgraded(instance.subject(request.text(1)), request.message(3)) } }),
};

/** A `moved` block, from a resource's earlier name or from another provider for the same API. */
export const moveResourceState: Call = {
  diagnosticsField: 2,
  answer: (request, instance) => ({
    fields: { 1: upgraded(instance.subject(request.text(5)), request.message(4)), 3: request.bytes(6) },
  }),
};
