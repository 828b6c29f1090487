import { type Context, Unbuildable } from '../context.ts';
import { extensionsOf, type NamedGroup } from '../discovery/group.ts';
import { commaList, Extensions, REGIONS_PREFIX } from '../extensions.ts';
import { snakeCase } from '../names.ts';

export interface Placement {
  /** Follows the name: empty, or such as `_dub1`. */
  suffix: string;
  host?: string;
}

/** Where a group's objects live: in one place, or in each of its regions. */
export function placementsOf(group: NamedGroup, { api, config }: Context): Placement[] {
  const host = extensionsOf(group, group.config).text('resource-host');
  const [placeholder, keyword] = /\$\{([^}]*)\}/.exec(host ?? '') ?? [];
  if (host === undefined || placeholder === undefined || keyword === undefined) return [{ suffix: '', host }];
  const regions = commaList(config.resource_regions[keyword] ?? api.node[REGIONS_PREFIX + keyword]);
  if (regions.length > 0) {
    return regions.map((region) => ({
      suffix: `_${snakeCase(region).replace(/^_/, '')}`,
      host: host.replaceAll(placeholder, () => region),
    }));
  }
  if (keyword === 'region' && new Extensions(config, api.node).text('provider-multiregion-fqdn')) {
    return [{ suffix: '', host: host.replaceAll(placeholder, '{region}') }];
  }
  throw new Unbuildable(
    `its host has ${placeholder}, and no regions are listed for that`,
    group.place,
    `Add ${REGIONS_PREFIX}${keyword} at the root of the spec.`,
  );
}
