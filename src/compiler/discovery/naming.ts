import { groupBy } from '../compact.ts';
import type { Context } from '../context.ts';
import { freeName, singular, snakeCase } from '../names.ts';
import { isItemShape, pathParameters, wordsOf } from '../paths.ts';
import { junkOf } from '../patterns/junk.ts';
import { type Group, isResource, type NamedGroup } from './group.ts';
import { type Choices, choicesFor, type Style } from './name-choices.ts';

export interface Naming {
  names: Map<Group, string>;
  /** Groups that want the same name. The first may hold it already. */
  collisions: { name: string; groups: Group[] }[];
  /** Those of the resources that were found afterwards. */
  lateNames: Set<string>;
  /** The keys of `rename` that matched. */
  renamed: Set<string>;
}

/**
 * Names resources before singletons and those before data sources, and parents before children.
 * So a newcomer of a later kind never renames what is already there.
 */
export function nameGroups(groups: Group[], style: Style, context: Context): Naming {
  const naming: Naming = { names: new Map(), collisions: [], lateNames: new Set(), renamed: new Set() };
  const owners = new Map(
    groups.filter((group) => isResource(group) && isItemShape(group.shape)).map((group) => [group.shape, group]),
  );
  const ancestors = (group: Group): Group[] =>
    pathParameters(group.shape).flatMap(({ position }) =>
      position === group.shape ? [] : (owners.get(position) ?? []),
    );
  const turnOf = (group: Group): number =>
    group.configName !== undefined
      ? -1
      : (isResource(group) ? Number(group.singleton) : 2) * 1000 + ancestors(group).length;
  const holders = new Map<string, Choices>();
  for (const [, peers] of [...groupBy(groups, turnOf)].sort(([a], [b]) => a - b)) {
    const choices = peers.map((group) => {
      const parent = ancestors(group).findLast((ancestor) => naming.names.has(ancestor));
      return choicesFor(group, parent && { shape: parent.shape, name: naming.names.get(parent) ?? '' }, style, context);
    });
    separate(choices, holders, style);
    const finalName = ({ group, names: [name = ''] }: Choices): string => {
      if (group.configName !== undefined || !Object.hasOwn(context.config.rename, name)) return name;
      naming.renamed.add(name);
      return context.config.rename[name] ?? name;
    };
    for (const [name, wanting] of groupBy(choices, finalName)) {
      const holder = holders.get(name);
      const rivals = holder ? [holder, ...wanting] : wanting;
      if (rivals.length > 1) naming.collisions.push({ name, groups: rivals.map(({ group }) => group) });
      for (const { group } of wanting) naming.names.set(group, name);
      if (rivals[0]) holders.set(name, rivals[0]);
    }
  }
  return naming;
}

const spelling = ({ shape }: Group): string => singular(shape.replace(/\/\{\}$/, '').toLowerCase());
const isSameThing = (a: Group, b: Group): boolean => spelling(a) === spelling(b);

/** Names the resources that are found afterwards. One may share a name only with those of its `kin` that are no resources. */
export function lateNamer(
  { names, lateNames, renamed }: Naming,
  wanted: NamedGroup[],
  style: Style,
  context: Context,
): (group: Group, kin: Group[]) => string {
  const holders = new Map([
    ...[...names].map(([group, name]) => [name, group] as const),
    ...wanted.map((group) => [group.name, group] as const),
  ]);
  const owners = new Map(
    wanted
      .filter(({ shape, name }) => isItemShape(shape) && !name.includes('_by_'))
      .map(({ shape, name }) => [shape, name]),
  );
  return (group, kin) => {
    const above = pathParameters(group.shape).findLast(
      ({ position }) => position !== group.shape && owners.has(position),
    );
    // Links are always named after their parent, and objects only where that is a resource.
    const isNamedAfter =
      above &&
      (group.operations.read === group.operations.list ||
        isResource(holders.get(owners.get(above.position) ?? '') ?? group));
    const parent =
      above && isNamedAfter ? { shape: above.position, name: owners.get(above.position) ?? '' } : undefined;
    const choices = choicesFor(group, parent, style, context).names;
    const isTaken = (name: string): boolean => {
      const holder = holders.get(name);
      return (
        lateNames.has(name) ||
        (holder !== undefined && (isResource(holder) || !(kin.includes(holder) || isSameThing(holder, group))))
      );
    };
    const [first = 'item'] = choices;
    const own = choices.find((name) => !isTaken(name) && !name.includes('_by_')) ?? freeName(first, isTaken);
    const isRenamed = Object.hasOwn(context.config.rename, own);
    const name = (isRenamed ? context.config.rename[own] : undefined) ?? own;
    if (isRenamed) renamed.add(own);
    lateNames.add(own).add(name);
    return name;
  };
}

const wordingOf = ({ shape }: Group): string => String(wordsOf(shape).map((word) => singular(snakeCase(word))));

/** Moves colliding groups on to their longer names for as long as that is possible. */
function separate(choices: Choices[], holders: Map<string, Choices>, { depths }: Style): void {
  for (let moved = true; moved; ) {
    moved = false;
    for (const [name = '', wanting] of groupBy(choices, ({ names }) => names[0])) {
      const holder = holders.get(name);
      const rivals = holder ? [holder, ...wanting] : wanting;
      if (rivals.length === 1) continue;
      // Which of two resources the author meant by an explicit name is not ours to guess.
      const isClaimed = rivals.some(({ explicit }) => explicit);
      const movable = wanting.filter(
        ({ names, group }) => names.length > 1 && !(isClaimed && isResource(group) && !group.singleton),
      );
      // Of the paths that have the same words, what will be no resource gives way to what will.
      const junk = depths
        ? movable.filter(
            ({ group }) =>
              isResource(group) &&
              !group.operations.delete &&
              rivals.every((other) => wordingOf(other.group) === wordingOf(group)) &&
              junkOf(group),
          )
        : [];
      for (const { names } of junk.length > 0 ? junk : movable) names.shift();
      moved ||= movable.length > 0;
    }
  }
}
