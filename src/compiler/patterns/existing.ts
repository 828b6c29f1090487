import type { ApiOperation } from '../../spec/api.ts';
import { summaryOf } from '../operations/media.ts';
import { PEOPLE, SAYS_JOINS } from '../vocabulary.ts';

/** Whether a call that answers with a thing may only have put one that exists somewhere. Deleting that would undo too much. */
export function addsExisting(operation: ApiOperation, thing: string): boolean {
  const summary = (summaryOf(operation) ?? '').slice(0, 300).toLowerCase();
  const word = thing.replace(/.*_/, '');
  if (summary.includes(`existing ${word}`) || /^\W*(assign|attach|associat|link|mov)/.test(summary)) return true;
  return PEOPLE.test(thing) && !/creat|register|new\b/.test(summary) && (summary === '' || SAYS_JOINS.test(summary));
}
