import type { VerifySettings } from '../compiler/analysis.ts';
import { singular } from '../compiler/names.ts';
import { type Attribute, isPrimitive, type Json, type Model, type Resource } from '../model/index.ts';
import type { Arguments } from '../report/examples/hcl.ts';
import { isNaming, sampleArguments, sampleAttribute } from '../report/examples/samples.ts';

export type Created = Map<string, { [name: string]: Json }>;

interface Link {
  attribute: Attribute;
  resource: string;
}

/** The attributes that hold another resource's id: its parents', and required ones that are named after one. */
export function linksOf(resource: Resource, model: Model): Link[] {
  return resource.schema.attributes.flatMap((attribute): Link[] => {
    const parent = resource.parents?.find((candidate) => candidate.attribute === attribute.name)?.resource;
    const word = attribute.name.replace(/_id$/, '');
    const mayRefer = attribute.mode === 'required' && isPrimitive(attribute.type) && !attribute.role;
    const named = mayRefer
      ? model.resources.find(({ name }) => name !== resource.name && singular(name.replace(/_v\d+$/, '')) === word)
          ?.name
      : undefined;
    const target = parent ?? named;
    return target === undefined ? [] : [{ attribute, resource: target }];
  });
}

export function parentsFirst(model: Model): Resource[] {
  const ordered = new Set<Resource>();
  const entered = new Set<Resource>();
  const visit = (resource: Resource | undefined): void => {
    if (!resource || entered.has(resource)) return;
    entered.add(resource);
    for (const link of linksOf(resource, model)) visit(model.resources.find(({ name }) => name === link.resource));
    ordered.add(resource);
  };
  for (const resource of model.resources) visit(resource);
  return [...ordered];
}

export function createArguments(
  resource: Resource,
  model: Model,
  created: Created,
  settings: VerifySettings,
  tag: string,
): Arguments {
  const values = sampleArguments(resource.schema, { turn: 0, tag });
  // An id that the user chooses must not be that of an object which exists, whatever the spec gives as its example.
  const chosen = resource.schema.attributes.find(
    ({ name }) => name === (resource.identifier?.attribute ?? 'id') && name in values,
  );
  if (chosen) values[chosen.name] = sampleAttribute({ ...chosen, example: undefined }, { turn: 0, tag });
  for (const { attribute, resource: target } of linksOf(resource, model)) {
    const other = created.get(target);
    const id = other?.id;
    if (typeof id === 'string' && (attribute.type.kind !== 'number' || /^\d+$/.test(id))) values[attribute.name] = id;
    // A child is addressed through everything that addresses its parent.
    const shared = resource.importAttributes.filter(
      (name) => name !== 'id' && model.resources.find((item) => item.name === target)?.importAttributes.includes(name),
    );
    for (const name of other ? shared : []) values[name] = other?.[name] ?? null;
  }
  return { ...values, ...settings.create };
}

/** One argument to change in place, chosen for being harmless. Undefined when the resource has none. */
export function updateArguments(
  resource: Resource,
  model: Model,
  state: { [name: string]: Json },
  settings: VerifySettings,
  tag: string,
): Arguments | undefined {
  if (settings.update) return settings.update;
  const links = linksOf(resource, model).map(({ attribute }) => attribute);
  const candidates = resource.schema.attributes.filter((attribute) => {
    const { mode, forceNew, immutable, unreturned, sensitive, volatile, role, name, type } = attribute;
    const isFixed =
      mode === 'computed' ||
      forceNew ||
      immutable ||
      name === resource.identifier?.attribute ||
      links.includes(attribute);
    return (
      !isFixed &&
      !unreturned &&
      !sensitive &&
      !volatile &&
      !role &&
      isPrimitive(type.kind === 'list' ? type.element : type)
    );
  });
  const rank = (attribute: Attribute): number =>
    /^(description|comment|notes?)$/.test(attribute.name)
      ? 0
      : isNaming(attribute) && (attribute.mode === 'required' || attribute.name === 'name')
        ? 1
        : attribute.mode === 'required'
          ? 2
          : attribute.type.kind === 'bool'
            ? 3
            : 4;
  for (const attribute of candidates.sort((a, b) => rank(a) - rank(b))) {
    const value = [1, 2]
      .map((turn) => sampleAttribute(attribute, { turn, tag }))
      .find((other) => JSON.stringify(other) !== JSON.stringify(state[attribute.name]));
    if (value !== undefined) return { [attribute.name]: value };
  }
  return undefined;
}
