import type { ApiOperation } from '../../spec/api.ts';
import { compact } from '../compact.ts';
import type { Endpoints } from '../discovery/endpoints.ts';
import type { Group } from '../discovery/group.ts';
import { canSucceed, gistOf, label } from '../operations/media.ts';
import { isItemShape } from '../paths.ts';
import { SAYS_DELETES, SAYS_FINISHES, SAYS_UPDATES } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

/** A DELETE for which the spec lists only errors still deletes. */
export function oddDeleteOf(
  { shape, operations }: Group,
  endpoints: Endpoints,
): Proposal<Group['operations']> | undefined {
  const remove =
    operations.delete || !isItemShape(shape)
      ? undefined
      : endpoints.at(shape).find(({ method }) => method === 'DELETE');
  return (
    remove && {
      value: { ...operations, delete: remove },
      claim: `${label(remove)} deletes it`,
      evidence: ['it is the DELETE at its path', 'although it declares no successful response'],
    }
  );
}

function actsOnIt(write: ApiOperation): boolean {
  const gist = gistOf(write);
  const mayUpdate = gist.split(/\b(?:or|and)\b/).some((clause) => SAYS_UPDATES.test(clause));
  return SAYS_DELETES.test(gist) || (SAYS_FINISHES.test(gist) && !mayUpdate);
}

/** Of the writes at an object's path, the update is one that says so, and never one that says it does something else. */
export function oddUpdateOf(
  { shape, operations }: Group,
  endpoints: Endpoints,
): Proposal<Group['operations']> | undefined {
  const { create, update } = operations;
  if (!isItemShape(shape) || (update && (update === create || !actsOnIt(update)))) return undefined;
  const found = endpoints
    .at(shape)
    .toReversed()
    .find((own) => own.method !== 'DELETE' && own.body.length > 0 && SAYS_UPDATES.test(gistOf(own)));
  const value = compact({ ...operations, update: found });
  if (!found)
    return update && { value, claim: `${label(update)} is no update`, evidence: ['its summary says that it acts'] };
  const doubts = canSucceed(found) ? [] : ['although it declares no successful response'];
  return { value, claim: `${label(found)} updates it`, evidence: ['its summary says so', ...doubts] };
}
