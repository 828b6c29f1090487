import type { Resource } from '../../model/index.ts';
import type { ObjectHooks } from './load.ts';

/** A resource without the shortcuts that would pass its hooks by. */
export function withHooks(resource: Resource, hooks: ObjectHooks): Resource {
  const { steps } = resource;
  return {
    ...resource,
    sparesReads: undefined,
    // Its `next` makes the further reads.
    ...(hooks.read && {
      listRefresh: undefined,
      steps: { ...steps, read: steps.read.filter(({ kind }) => kind !== 'part') },
    }),
  };
}
