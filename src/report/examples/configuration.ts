import {
  type DataSource,
  dataSourceSchema,
  filterableNames,
  type Model,
  type Resource,
  variableFor,
} from '../../model/index.ts';
import { type Arguments, Expression, renderBlock, requiredProviders } from './hcl.ts';
import { sampleArguments } from './samples.ts';

/** One resource's block, called `example`, which refers to its parents' blocks. */
export function resourceBlock(providerName: string, { name, schema, parents = [] }: Resource): string {
  const values = sampleArguments(schema);
  for (const { attribute, resource } of parents)
    values[attribute] = new Expression(`${providerName}_${resource}.example.id`);
  return renderBlock(`resource "${providerName}_${name}" "example"`, values, schema);
}

/** A resource with the parents that it needs. */
export function resourceExample(model: Model, providerName: string, resource: Resource): string {
  const family = new Set([resource]);
  for (const member of family) {
    for (const parent of member.parents ?? [])
      family.add(model.resources.find(({ name }) => name === parent.resource) ?? member);
  }
  const eldestFirst = [...family].sort((a, b) => a.importAttributes.length - b.importAttributes.length);
  return eldestFirst.map((member) => resourceBlock(providerName, member)).join('\n\n');
}

export function dataSourceExample(providerName: string, dataSource: DataSource): string {
  const required = dataSource.arguments.filter(({ mode }) => mode === 'required');
  const names = dataSource.kind === 'instance' ? [] : filterableNames(dataSource);
  const name = names.find((candidate) => candidate === 'name') ?? names[0];
  const values: Arguments = {
    ...sampleArguments({ kind: 'object', attributes: required }),
    ...(name ? { filter: { name, values: ['example'] } } : {}),
  };
  return renderBlock(`data "${providerName}_${dataSource.name}" "example"`, values, dataSourceSchema(dataSource));
}

export function providerExample({ provider }: Model, providerName: string, source: string): string {
  const values: Arguments = provider.baseUrl ? {} : { endpoint: `https://api.example.com${provider.basePath}` };
  return `${requiredProviders(providerName, source)}\n\n${renderBlock(`provider "${providerName}"`, values)}`;
}

/** The environment variables for the first way to authenticate, and for the arguments that hooks require. */
export function credentialVariables({ provider }: Model, providerName: string): string[] {
  const [scheme] = provider.securitySchemes;
  const names = !scheme
    ? []
    : scheme.kind === 'basic' || scheme.kind === 'login'
      ? ['username', 'password']
      : scheme.kind === 'oauth2' && scheme.tokenUrl
        ? ['client_id', 'client_secret']
        : [scheme.argument];
  const required = provider.arguments.filter(({ requiredOnCreate }) => requiredOnCreate).map(({ name }) => name);
  return [...names, ...required].map((name) => variableFor(providerName, name));
}
