import { groupBy } from '../compact.ts';
import type { Context } from '../context.ts';
import { Extensions } from '../extensions.ts';
import { freeName, singular, snakeCase } from '../names.ts';
import { collectionShapeOf, isItemShape, isVersion, literalSegments, pathParameters } from '../paths.ts';
import type { Endpoints } from './endpoints.ts';
import { extensionsOf, type Group, isResource, type NamedGroup } from './group.ts';

export interface Naming {
  names: Map<Group, string>;
  /** Groups that want the same name. The first may hold it already. */
  collisions: { name: string; groups: Group[] }[];
  /** Those of the resources that were found afterwards. */
  lateNames: Set<string>;
  /** The keys of `rename` that matched. */
  renamed: Set<string>;
}

/** A group's possible names, shortest first. An explicit name is the only one. */
interface Choices {
  group: Group;
  names: string[];
  explicit: boolean;
}

/**
 * Names resources before singletons and those before data sources, and parents before children.
 * So a newcomer of a later kind never renames what is already there.
 */
export function nameGroups(groups: Group[], endpoints: Endpoints, context: Context): Naming {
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
      return choicesFor(
        group,
        parent && { shape: parent.shape, name: naming.names.get(parent) ?? '' },
        endpoints,
        context,
      );
    });
    separate(choices, holders);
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

/** Names the resources that are found afterwards. One may share a name only with those of its `kin` that are no resources. */
export function lateNamer(
  { names, lateNames, renamed }: Naming,
  wanted: NamedGroup[],
  endpoints: Endpoints,
  context: Context,
): (group: Group, kin: Group[]) => string {
  const holders = new Map([
    ...[...names].map(([group, name]) => [name, group] as const),
    ...wanted.map((group) => [group.name, group] as const),
  ]);
  const owners = new Map(wanted.filter(({ shape }) => isItemShape(shape)).map(({ shape, name }) => [shape, name]));
  return (group, kin) => {
    const above = pathParameters(group.shape).findLast(
      ({ position }) => position !== group.shape && owners.has(position),
    );
    const parent = above && { shape: above.position, name: owners.get(above.position) ?? '' };
    const choices = choicesFor(group, parent, endpoints, context).names;
    const isTaken = (name: string): boolean => {
      const holder = holders.get(name);
      return lateNames.has(name) || (holder !== undefined && (isResource(holder) || !kin.includes(holder)));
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

/** Moves colliding groups on to their longer names for as long as that is possible. */
function separate(choices: Choices[], holders: Map<string, Choices>): void {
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
      for (const { names } of movable) names.shift();
      moved ||= movable.length > 0;
    }
  }
}

function choicesFor(
  group: Group,
  parent: { shape: string; name: string } | undefined,
  endpoints: Endpoints,
  { config }: Context,
): Choices {
  if (group.configName !== undefined) return { group, names: [group.configName], explicit: true };
  const inPathStyle = config.naming === 'path';
  const segments = literalSegments(group.shape).slice(parent ? literalSegments(parent.shape).length : 0);
  const at = segments.findLastIndex((segment) => segment !== '' && !isVersion(segment));
  const onPath = config.compat && new Extensions(group.operations.create?.pathNode).text('resource-name');
  const given = onPath ?? extensionsOf(group).text('resource-name');
  // dikhan's provider looks for the version before the name with its hyphens replaced, and so finds none.
  const losesVersion = config.compat && given === undefined && segments[at]?.includes('-');
  const version = inPathStyle && !losesVersion && isVersion(segments[at - 1]) ? segments[at - 1] : undefined;
  const parameters = pathParameters((group.operations.read ?? group).path).map(({ name }) => word(name));
  const own = at === -1 ? parameters.at(-1)?.replace(/_?id$/, '') || 'item' : word(segments[at] ?? '');
  const name = given === undefined ? (inPathStyle || group.singleton ? own : singular(own)) : word(given);
  const prefix = parent?.name ?? (config.compat ? pathOwners(group.shape, endpoints) : undefined);
  const join = (...words: (string | undefined)[]): string =>
    [prefix, ...words, name, version].filter(Boolean).join('_');
  if (given !== undefined) return { group, names: [join()], explicit: true };

  const others = [...segments.slice(0, Math.max(at - (version ? 1 : 0), 0)), ...segments.slice(at + 1)]
    .filter(Boolean)
    .map(word);
  const names = [join(), ...others.map((_, index) => join(...others.slice(-1 - index)))];
  const longest = names.at(-1) ?? '';
  if (group.singleton) names.push(`${longest}_settings`);
  // Paths with the same literal segments can differ only in their parameters.
  const inner = isItemShape(group.shape) && isResource(group) ? parameters.slice(0, -1) : parameters;
  if (inner.length > 0) names.push(`${longest}_by_${inner.join('_')}`);
  return { group, names, explicit: false };
}

/** A type's name follows the provider's, so it may start with a digit. */
function word(text: string): string {
  return snakeCase(text).replace(/^_+|_+$/g, '') || 'item';
}

/** The name that dikhan's provider gives the owner of a path's parameters, resource or not: `cdns_v1`. */
export function pathOwners(shape: string, endpoints: Endpoints): string | undefined {
  const owners = pathParameters(shape).filter(
    ({ position }) =>
      position !== shape && endpoints.byShape.has(position) && endpoints.byShape.has(collectionShapeOf(position)),
  );
  const names = owners.map(({ position }) => {
    const [version, name = ''] = ['', ...literalSegments(position)].slice(-3, -1);
    return isVersion(version) ? `${word(name)}_${version}` : word(name);
  });
  return names.join('_') || undefined;
}
