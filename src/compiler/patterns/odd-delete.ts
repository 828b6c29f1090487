import { compact } from '../compact.ts';
import type { Endpoints } from '../discovery/endpoints.ts';
import type { Group } from '../discovery/group.ts';
import { gistOf, label } from '../operations/media.ts';
import { isItemShape } from '../paths.ts';
import { SAYS_DELETES } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

/** A DELETE for which the spec lists only errors still deletes. A POST on the item that says that it deletes is no update. */
export function oddDeleteOf(
  { shape, operations }: Group,
  endpoints: Endpoints,
): Proposal<Group['operations']> | undefined {
  const { update } = operations;
  const remove =
    operations.delete || !isItemShape(shape)
      ? undefined
      : endpoints.at(shape).find(({ method }) => method === 'DELETE');
  if (remove)
    return {
      value: { ...operations, delete: remove },
      claim: `${label(remove)} deletes it`,
      evidence: ['it is the DELETE at its path', 'although it declares no successful response'],
    };
  return update?.method === 'POST' && SAYS_DELETES.test(gistOf(update))
    ? {
        value: compact({ ...operations, update: undefined }),
        claim: `${label(update)} is no update`,
        evidence: ['its summary says that it deletes'],
      }
    : undefined;
}
