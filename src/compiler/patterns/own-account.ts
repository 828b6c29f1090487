import { compact } from '../compact.ts';
import { type Group, thingOf } from '../discovery/group.ts';
import { label } from '../operations/media.ts';
import { pathParameters } from '../paths.ts';
import { CALLER } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

/** The caller's own account was there before, so a destroy must not delete it. */
export function withoutOwnAccountsDelete(group: Group): Proposal<Group['operations']> | undefined {
  const { create, delete: remove } = group.operations;
  if (!remove || create?.method === 'POST' || !CALLER.test(thingOf(group)) || pathParameters(group.shape).length > 0)
    return undefined;
  return {
    value: compact({ ...group.operations, delete: undefined }),
    claim: `a destroy does not call ${label(remove)}`,
    evidence: ['it is whoever calls, and nothing creates it'],
  };
}
