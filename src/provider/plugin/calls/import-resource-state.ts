import { identityType } from '../../../model/index.ts';
import { parseImportId, stateToImport } from '../../lifecycle/import.ts';
import { writeMemory } from '../../reconcile/memory.ts';
import { decodeObject, encodeObject } from '../wire-value.ts';
import type { Call } from './call.ts';
import { encodeIdentity } from './identity.ts';

/** Terraform reads the object next, which fills in the rest. */
export const importResourceState: Call = {
  diagnosticsField: 2,
  answer(request, instance) {
    const { type, resource } = instance.subject(request.text(1));
    const identity = decodeObject(identityType(resource), request.message(4).message(1));
    const address = identity ?? parseImportId(resource, request.text(2));
    const state = stateToImport(resource, address);
    const memory = writeMemory({
      origin: 'importing',
      id: resource.identifier && typeof address.id === 'string' ? address.id : undefined,
    });
    return {
      fields: {
        1: { 1: request.text(1), 2: encodeObject(type, state), 3: memory, 4: encodeIdentity(resource, state) },
      },
    };
  },
};
