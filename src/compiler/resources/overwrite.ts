import type { Attribute, Resource } from '../../model/index.ts';
import type { Config, ResourceConfig } from '../config/schema.ts';
import { editionHas } from '../editions.ts';
import { freeName } from '../names.ts';

/** Whether the user picks the id in a call that would also replace an object which has it. */
function mayOverwrite({ identifier, operations: { create }, schema }: Resource): boolean {
  // A link that is made again is the same link.
  if (!identifier || (identifier.listedAs && !create.body)) return false;
  const holder = schema.attributes.find(({ name }) => name === (identifier.attribute ?? 'id'));
  if (holder && create.pathAttributes.includes(holder.name)) return true;
  return create.method !== 'POST' && holder !== undefined && holder.mode !== 'computed';
}

/** The resource with the argument that allows overwriting, if its create is to refuse that otherwise. */
export function withOverwriteGuard(resource: Resource, { overwrite }: ResourceConfig, config: Config): Resource {
  const isAllowed = overwrite ?? !editionHas(config, 'refusesOverwrite');
  if (isAllowed || !mayOverwrite(resource)) return resource;
  const { attributes } = resource.schema;
  const name = freeName('allow_overwrite', (taken) => attributes.some((attribute) => attribute.name === taken));
  const allowing: Attribute = {
    name,
    key: `(${name})`,
    role: 'parameter',
    mode: 'optional',
    unreturned: true,
    type: { kind: 'bool' },
    description: 'Lets the create overwrite an object that exists already. Without it, that is an error.',
  };
  return {
    ...resource,
    schema: { ...resource.schema, attributes: [...attributes, allowing] },
    overwriteAttribute: name,
  };
}
