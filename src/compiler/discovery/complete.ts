import { groupBy } from '../compact.ts';
import type { Context } from '../context.ts';
import { editionHas } from '../editions.ts';
import { changedElsewhere, updateOnCollectionOf } from '../patterns/changed-elsewhere.ts';
import { postOnItemOf, putOnItemOf } from '../patterns/create-on-item.ts';
import { withoutForeignDelete } from '../patterns/foreign-delete.ts';
import { habitsOf, impliedBodiesOf } from '../patterns/implied-body.ts';
import { oddDeleteOf, oddUpdateOf, swappedWritesOf } from '../patterns/odd-calls.ts';
import { Inferences, type Proposal } from '../patterns/proposal.ts';
import { upsertOf } from '../patterns/upsert.ts';
import { isBoundByHand } from './bind.ts';
import type { Endpoints } from './endpoints.ts';
import { type Group, isResource, type NamedGroup, thingOf } from './group.ts';

type Pattern = (group: Group) => Proposal<Group['operations']> | undefined;

/** Gives a resource the calls and bodies that its own path lacks, and takes away a call that it must not make. */
export function completer(
  groups: Group[],
  endpoints: Endpoints,
  { config, api }: Context,
): (group: NamedGroup) => NamedGroup {
  if (!editionHas(config, 'looksFurther')) return (group) => group;
  const byThing = groupBy(groups, thingOf);
  const habits = habitsOf(api);
  const ofObjects: Pattern[] = [
    (own) => postOnItemOf(own, endpoints),
    (own) => putOnItemOf(own, endpoints),
    (own) => swappedWritesOf(own, endpoints),
    (own) => oddDeleteOf(own, endpoints),
    (own) => oddUpdateOf(own, endpoints),
    (own) => changedElsewhere(own, byThing.get(thingOf(own)) ?? []),
    (own) => updateOnCollectionOf(own, endpoints),
    (own) => impliedBodiesOf(own, endpoints, habits),
    upsertOf,
  ];
  return (group) => {
    const { update, delete: remove, listed_as: listedAs } = group.config;
    const isSaid = isBoundByHand(group.config) || [update, remove, listedAs].some((given) => given !== undefined);
    if (!isResource(group) || isSaid) return group;
    const inferences = new Inferences();
    let { operations } = group;
    for (const pattern of group.singleton ? [withoutForeignDelete, upsertOf] : ofObjects)
      operations = inferences.take(pattern({ ...group, operations })) ?? operations;
    return inferences.all.length > 0 ? { ...group, operations, inferences: inferences.all } : group;
  };
}
