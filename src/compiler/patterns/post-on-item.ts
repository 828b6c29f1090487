import type { Endpoints } from '../discovery/endpoints.ts';
import type { Group } from '../discovery/group.ts';
import { gistOf, label } from '../operations/media.ts';
import { SAYS_CREATES } from '../vocabulary.ts';
import { isCreatedInPlace } from './junk.ts';
import type { Proposal } from './proposal.ts';

/** A POST at the object's own path that says that it creates, beside the PUT that was taken to. */
export function postOnItemOf(group: Group, endpoints: Endpoints): Proposal<Group['operations']> | undefined {
  const post = isCreatedInPlace(group) ? endpoints.find(group.shape, 'POST') : undefined;
  const says = (operation: Group['operations']['create']): boolean =>
    SAYS_CREATES.test(operation ? gistOf(operation) : '');
  // Under another name, its parameter may be a parent's id.
  if (!post || post.path !== group.operations.create?.path || !says(post) || says(group.operations.create))
    return undefined;
  return {
    value: { ...group.operations, create: post },
    claim: `${label(post)} creates it`,
    evidence: ["its summary says so, and the PUT's does not"],
  };
}
