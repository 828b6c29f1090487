import { diagnosticOf } from '../../diagnostic.ts';
import { read } from '../../lifecycle/read.ts';
import { readMemory, writeMemory } from '../../reconcile/memory.ts';
import { receive } from '../instance.ts';
import { encodeObject } from '../wire-value.ts';
import { type Call, DEFERRED } from './call.ts';
import { encodeIdentity } from './identity.ts';

export const readResource: Call = {
  diagnosticsField: 2,
  async answer(request, instance) {
    const subject = instance.subject(request.text(1));
    const { type, resource } = subject;
    const prior = receive(type, request.message(2));
    const stored = readMemory(request.bytes(3));
    const unchanged = { 1: request.bytes(2), 3: request.bytes(3), 5: encodeIdentity(resource, prior) };
    // The API cannot be asked yet, which is no reason to fail the plan.
    if (!prior || (!instance.client && stored?.origin !== 'importing'))
      return { fields: { ...unchanged, 4: prior && request.message(5).flag(1) ? DEFERRED : undefined } };
    try {
      const { state, memory, diagnostics } = await instance.withObject(subject, 'read', prior, stored, (remote) =>
        read(remote, prior, stored),
      );
      if (state === prior && memory === stored) return { fields: unchanged, diagnostics };
      return {
        fields: { 1: encodeObject(type, state), 3: writeMemory(memory), 5: encodeIdentity(resource, state) },
        diagnostics,
      };
    } catch (thrown) {
      return { fields: unchanged, diagnostics: [diagnosticOf(thrown)] };
    }
  },
};
