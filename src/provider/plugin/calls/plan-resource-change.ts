import { plan } from '../../lifecycle/plan.ts';
import { readMemory, writeMemory } from '../../reconcile/memory.ts';
import { encodePath } from '../wire-diagnostics.ts';
import { decodeObject, encodeObject, holdsLongFloat } from '../wire-value.ts';
import type { Call } from './call.ts';
import { encodeIdentity } from './identity.ts';

export const planResourceChange: Call = {
  diagnosticsField: 4,
  answer(request, instance) {
    const subject = instance.subject(request.text(1));
    const { type, resource, legacy } = subject;
    const config = decodeObject(type, request.message(4));
    if (!config) return { fields: { 1: encodeObject(type, null), 3: request.bytes(5) } };
    const prior = decodeObject(type, request.message(2));
    const { planned, memory, replace, diagnostics } = plan(
      subject,
      config,
      prior,
      readMemory(request.bytes(5)) ?? { origin: 'imported' },
    );
    const state = planned === prior ? request.bytes(2) : encodeObject(type, planned);
    return {
      fields: {
        1: state,
        2: replace.map(encodePath),
        3: writeMemory(memory),
        // The flag makes Terraform take a plan whose numbers it spells otherwise than the configuration's.
        5: legacy || (planned !== prior && holdsLongFloat(request.message(4))),
        7: encodeIdentity(resource, planned),
      },
      diagnostics,
      about: type,
    };
  },
};
