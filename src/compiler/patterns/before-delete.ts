import type { ApiOperation } from '../../spec/api.ts';
import { asTexts } from '../../spec/raw.ts';
import { type Below, verbOf } from '../discovery/endpoints.ts';
import { FIRST_STOPPED } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

export const needsNothing = ({ body }: ApiOperation): boolean => body.every(({ schema }) => !schema?.required.size);
export const textOf = ({ node }: ApiOperation): string =>
  asTexts([node.summary, node.description]).join(' ').slice(0, 2000);

/** The call that a delete's description says must come first, such as `deactivate`. */
export function stopBeforeDelete(remove: ApiOperation, below: Below[]): Proposal<ApiOperation> | undefined {
  const text = textOf(remove);
  // A guard against deleting is the user's to lift.
  if (/protect|\block|\bguard|retention|legal hold/i.test(text)) return undefined;
  const verbs = FIRST_STOPPED.filter(([says]) => says.test(text)).map(([, verb]) => verb);
  const isStop = (call: Below): boolean => verbs.some((verb) => verb.test(verbOf(call) ?? ''));
  const found = below.find(
    (call) => ['POST', 'PUT'].includes(call.operation.method) && needsNothing(call.operation) && isStop(call),
  )?.operation;
  const evidence = ["the delete's description asks for that"];
  return found && { value: found, claim: `${found.path} comes before the delete`, evidence };
}
