import type { ApiOperation } from '../../spec/api.ts';
import type { Place } from '../../spec/raw.ts';
import type { Action } from '../analysis.ts';
import type { ResourceConfig } from '../config/schema.ts';
import { Extensions } from '../extensions.ts';
import { singular, snakeCase } from '../names.ts';
import { lastLiteral } from '../paths.ts';

/** Paths that concern one kind of object. */
export interface Group {
  /** The collection's path if it has one, as the spec spells it. */
  path: string;
  /** The shape of the path of one object, or of the only path. */
  shape: string;
  operations: Partial<Record<Action, ApiOperation>>;
  /** One object at a fixed path, such as settings. */
  singleton: boolean;
  place: Place;
  /** Why it is no resource. */
  skipped?: { reason: string; fix?: string; nearMiss: boolean; onPurpose?: true };
  /** The key of the config entry that picked it by path or bound it by hand. */
  configName?: string;
  /** The query parameter or property that takes the id, where no path does. */
  idCarrier?: string;
  /** The id, where discovery had to be sure of it. */
  idProperty?: string;
  /** It became a resource after all else was named, so it renames nothing, and no release has fixed its shape. */
  isLate?: true;
}

export interface NamedGroup extends Group {
  name: string;
  config: ResourceConfig;
}

export function isResource(group: Group): boolean {
  return group.skipped === undefined;
}

/** What one object is called in the API's own words: `tsig_key` for `/tsigKeys/{id}`. */
export function thingOf({ shape }: Pick<Group, 'shape'>): string {
  return singular(snakeCase(lastLiteral(shape) || 'object'));
}

/** The extensions that speak for the whole group. */
export function extensionsOf({ operations }: Group, config?: ResourceConfig): Extensions {
  const { create, list, read } = operations;
  return new Extensions(config, create?.node, create?.pathNode, list?.node, list?.pathNode, read?.pathNode);
}
