import type { Context } from '../context.ts';
import { editionHas } from '../editions.ts';
import { Extensions } from '../extensions.ts';
import { singular, snakeCase } from '../names.ts';
import { collectionShapeOf, isItemShape, isVersion, lastLiteral, literalSegments, pathParameters } from '../paths.ts';
import { fullerNameOf, singularOf } from '../patterns/plain-name.ts';
import { NOISE_SEGMENT } from '../vocabulary.ts';
import type { Endpoints } from './endpoints.ts';
import { extensionsOf, type Group, isResource, thingOf } from './group.ts';

/** A group's possible names, the best first. An explicit name is the only one. */
export interface Choices {
  group: Group;
  names: string[];
  explicit: boolean;
}

export interface Style {
  endpoints: Endpoints;
  /** Present where names are mended: for each thing, the fewest words that lead to objects of that name. */
  depths?: Map<string, number>;
}

function literalCount(shape: string): number {
  return literalSegments(shape).filter((segment) => segment !== '' && !NOISE_SEGMENT.test(word(segment))).length;
}

export function styleOf(groups: Group[], endpoints: Endpoints, { config }: Context): Style {
  if (config.naming !== 'singular' || !editionHas(config, 'namesPlainly')) return { endpoints };
  const depths = new Map<string, number>();
  for (const group of groups.filter(
    ({ shape, operations }) => isItemShape(shape) && operations.read && operations.delete,
  ))
    depths.set(thingOf(group), Math.min(literalCount(group.shape), depths.get(thingOf(group)) ?? Infinity));
  return { endpoints, depths };
}

export function choicesFor(
  group: Group,
  parent: { shape: string; name: string } | undefined,
  { endpoints, depths }: Style,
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
  const one = depths ? singularOf(own, group) : singular(own);
  const name = given === undefined ? (inPathStyle || group.singleton ? own : one) : word(given);
  const prefix = parent?.name ?? (config.compat ? pathOwners(group.shape, endpoints) : undefined);
  const join = (...words: (string | undefined)[]): string =>
    [prefix, ...words, name, version].filter(Boolean).join('_');
  if (given !== undefined) return { group, names: [join()], explicit: true };

  const others = [...segments.slice(0, Math.max(at - (version ? 1 : 0), 0)), ...segments.slice(at + 1)]
    .filter(Boolean)
    .map(word);
  const qualified = (words: string[]): string[] => words.map((_, index) => join(...words.slice(-1 - index)));
  // A group that is named afterwards has that very word from its kin.
  const isOutranked = !group.isLate && literalCount(group.shape) > (depths?.get(singular(own)) ?? Infinity);
  const fuller =
    depths && fullerNameOf({ group, own: name, before: others, hasParent: prefix !== undefined, isOutranked });
  // A word that an id follows stands for one thing, as in `user_picture`.
  const parents = new Set(pathParameters(group.shape).map(({ position }) => word(lastLiteral(position))));
  const telling = others
    .filter((other) => depths && !NOISE_SEGMENT.test(other))
    .map((other) => (parents.has(other) ? singular(other) : other));
  // `/projects/{id}/project_files` says "project" once.
  const repeated = depths && prefix !== undefined ? new RegExp(`^${prefix.replace(/.*_/, '')}(?=_)`) : undefined;
  const plain = repeated?.test(name) ? prefix + name.replace(repeated, '') : join();
  const first = fuller ? [prefix, fuller.value].filter(Boolean).join('_') : plain;
  const names = [...new Set([first, ...(fuller ? [] : [join()]), ...qualified(telling), ...qualified(others)])];
  const longest = names.at(-1) ?? '';
  // `/people` and `/persons` have one singular.
  const asWritten = longest.endsWith(name) ? longest.slice(0, -name.length) + own : longest;
  if (depths && isResource(group) && !group.singleton && !names.includes(asWritten)) names.push(asWritten);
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
