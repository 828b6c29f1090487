import type { ApiOperation } from '../../spec/api.ts';
import { asTexts } from '../../spec/raw.ts';
import { type Below, verbOf } from '../discovery/endpoints.ts';
import { FIRST_STOPPED } from '../vocabulary.ts';

const needsNothing = ({ body }: ApiOperation): boolean => body.every(({ schema }) => !schema?.required.size);
const textOf = ({ node }: ApiOperation): string => asTexts([node.summary, node.description]).join(' ').slice(0, 2000);

/** The call that a delete's description says must come first, such as `deactivate`. */
export function stopBeforeDelete(remove: ApiOperation, below: Below[]): ApiOperation | undefined {
  const text = textOf(remove);
  // A guard against deleting is the user's to lift.
  if (/protect|\block|\bguard|retention|legal hold/i.test(text)) return undefined;
  const verbs = FIRST_STOPPED.filter(([says]) => says.test(text)).map(([, verb]) => verb);
  const isStop = (call: Below): boolean => verbs.some((verb) => verb.test(verbOf(call) ?? ''));
  return below.find(
    (call) => ['POST', 'PUT'].includes(call.operation.method) && needsNothing(call.operation) && isStop(call),
  )?.operation;
}

/** The call that puts a setting back to its default. */
export function resetOf(below: Below[]): ApiOperation | undefined {
  return below.find(({ operation, words: [word = '', more] }) => {
    const text = `${word.replaceAll('_', ' ')} ${textOf(operation)}`;
    const isReset =
      more === undefined &&
      /^(reset|restore)(_(to_)?defaults?)?$/.test(word) &&
      /\bdefaults?\b/i.test(text) &&
      !/factory|erase|wipe/i.test(text);
    return isReset && operation.method !== 'GET' && needsNothing(operation);
  })?.operation;
}
