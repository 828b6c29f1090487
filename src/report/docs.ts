import {
  type Attribute,
  canBeDeleted,
  type DataSource,
  dataSourceSchema,
  defaultTimeoutOf,
  isFilledByApi,
  type Model,
  type ObjectType,
  objectOf,
  type Resource,
  type ValueType,
  variableFor,
} from '../model/index.ts';
import { furtherCalls, replacingArguments, waitsOf } from './behaviour.ts';
import { describeType } from './diff-attributes.ts';
import { markdownCode, markdownProse } from './escape.ts';
import { credentialVariables, dataSourceExample, providerExample, resourceExample } from './examples/configuration.ts';

/** The public registry cuts a page at 500 KB. */
const MAX_PAGE_BYTES = 490_000;
const LONGEST_DESCRIPTION = 4000;
const MOST_REPLACING = 100;

/** Registry documentation, by path inside `docs/`. `source` is the provider's address, such as `acme/demo`. */
export function renderDocs(model: Model, name: string, source: string): Map<string, string> {
  return new Map([
    ['index.md', indexPage(model, name, source)],
    ...model.resources.map((resource): [string, string] => [
      `resources/${resource.name}.md`,
      resourcePage(model, name, resource),
    ]),
    ...model.dataSources.map((dataSource): [string, string] => [
      `data-sources/${dataSource.name}.md`,
      dataSourcePage(name, dataSource),
    ]),
  ]);
}

/** The first line of every page's body, by which a page that we wrote is told from one that the user did. */
export const GENERATED_MARK =
  '<!-- Written by openapi-provider docs. Change the spec or the config, not this file. -->';

function prose(text: string | undefined): string[] {
  return text?.trim() ? [markdownProse(text.slice(0, LONGEST_DESCRIPTION).toWellFormed())] : [];
}

function fenced(language: string, text: string): string {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

/** The schema gives way when the page would be too long, so that the example and the import syntax always stay. */
function page(title: string, before: string[], schema: string[], after: string[] = []): string {
  const opening = [`---\npage_title: ${JSON.stringify(title)}\n---`, GENERATED_MARK, `# ${title}`, ...before];
  let room = MAX_PAGE_BYTES - Buffer.byteLength([...opening, ...after].join('\n\n'));
  const kept = schema.filter((part) => {
    room -= Buffer.byteLength(part) + 2;
    return room > 0;
  });
  const cut =
    kept.length < schema.length
      ? ['The rest is too long for this page. `terraform providers schema -json` prints it.']
      : [];
  return `${[...opening, ...kept, ...cut, ...after].join('\n\n')}\n`;
}

function constraintsOf(type: ValueType): string[] {
  const range = (low: number | undefined, high: number | undefined, unit: string): string[] => [
    ...(low === undefined ? [] : [`At least ${low}${unit}.`]),
    ...(high === undefined ? [] : [`At most ${high}${unit}.`]),
  ];
  if ((type.kind === 'string' || type.kind === 'number') && type.enum) {
    return [
      `One of ${type.enum
        .slice(0, 50)
        .map((value) => markdownCode(String(value)))
        .join(', ')}${type.enum.length > 50 ? ', and more' : ''}.`,
    ];
  }
  if (type.kind === 'string')
    return [
      ...range(type.minLength, type.maxLength, ' characters'),
      ...(type.pattern ? [`Must match ${markdownCode(type.pattern)}.`] : []),
    ];
  if (type.kind === 'number') return range(type.minimum, type.maximum, '');
  if (type.kind === 'list')
    return [
      ...range(type.minItems, type.maxItems, ' items'),
      ...(type.unordered ? ['Order does not matter.'] : []),
      ...constraintsOf(type.element),
    ];
  return type.kind === 'dynamic' ? ['Any HCL value, or `jsonencode(…)`.'] : [];
}

function attributeLine(attribute: Attribute, extra: string[] = []): string {
  const { name, type, mode, block, sensitive, deprecated, role, forceNew, immutable } = attribute;
  const traits = [
    describeType(type),
    block && mode !== 'computed' && 'block',
    sensitive && 'sensitive',
    role === 'writeOnly' && 'write-only',
    deprecated && 'deprecated',
  ];
  const notes = [
    ...constraintsOf(type),
    attribute.default !== undefined && `Default: ${markdownCode(JSON.stringify(attribute.default))}.`,
    forceNew && 'A change replaces the object.',
    immutable && 'It cannot be changed.',
    attribute.seed && 'It is what the object starts with: a later change made elsewhere is not a difference.',
    mode !== 'computed' &&
      !isFilledByApi(attribute) &&
      attribute.unreturned &&
      !role &&
      'The API does not return it, so a change made elsewhere is not noticed.',
  ];
  const text = [...prose(attribute.description), ...(mode === 'computed' ? [] : notes.filter(Boolean)), ...extra];
  return [`- \`${name}\` (${traits.filter(Boolean).join(', ')})`, ...text].join(' ');
}

/** How the arguments that were variants go together. */
function combinations({ alternatives = [] }: ObjectType): string[] {
  const names = (list: string[]): string => list.map((name) => `\`${name}\``).join(', ');
  const lines = alternatives
    .filter(({ needs, excludes }) => needs.length + excludes.length > 0)
    .map(({ tag, needs, excludes }) => {
      const parts = [needs.length > 0 && `with ${names(needs)}`, excludes.length > 0 && `without ${names(excludes)}`];
      return `- ${tag ? `\`${tag.attribute}\` is ${markdownCode(tag.value)}, ` : ''}${parts.filter(Boolean).join(' and ')}`;
    });
  return lines.length > 0 ? [`The arguments go together in these ways:\n\n${lines.join('\n')}`] : [];
}

function schemaParts(type: ObjectType, path: string[] = []): string[] {
  const groupOf = ({ mode, requiredOnCreate, role }: Attribute): string =>
    mode === 'computed'
      ? 'Read-only'
      : role === 'variant'
        ? `${type.union?.exclusive ? 'Exactly' : 'At least'} one of`
        : mode === 'required' || requiredOnCreate
          ? 'Required'
          : 'Optional';
  const groups = ['Required', 'Exactly one of', 'At least one of', 'Optional', 'Read-only'].flatMap((group) => {
    const lines = type.attributes
      .filter((attribute) => groupOf(attribute) === group)
      .map((attribute) => attributeLine(attribute));
    return lines.length === 0 ? [] : [`${path.length === 0 ? `### ${group}` : `${group}:`}\n\n${lines.join('\n')}`];
  });
  groups.push(...combinations(type));
  const nested = type.attributes.flatMap(({ name, type: own }) => {
    const inner = objectOf(own);
    return inner ? schemaParts(inner, [...path, name]) : [];
  });
  return [path.length === 0 ? '## Schema' : `### Inside \`${path.join('.')}\``, ...groups, ...nested];
}

function indexPage(model: Model, name: string, source: string): string {
  const { provider } = model;
  const variables = credentialVariables(model, name).map((variable) => `\`${variable}\``);
  const lines = provider.arguments.map((argument) =>
    attributeLine(argument, [
      ...(argument.requiredOnCreate ? ['Required.'] : []),
      ...(argument.type.kind === 'map' ? [] : [`Environment: \`${variableFor(name, argument.name)}\`.`]),
    ]),
  );
  const before = [
    `Manages objects of ${markdownProse(provider.title.slice(0, 200))}.`,
    ...prose(provider.description),
    '## Example usage',
    fenced('terraform', providerExample(model, name, source)),
    ...(variables.length > 0 ? [`Give the credentials in ${variables.join(' and ')}, or in the provider block.`] : []),
  ];
  return page(`${name} provider`, before, [
    '## Schema',
    [
      ...lines,
      '- `endpoints` (block) A `host[:port]` by resource name, without the prefix, for that resource alone.',
    ].join('\n'),
  ]);
}

function lifecycleParts(resource: Resource): string[] {
  const replacing = replacingArguments(resource.schema);
  const named = replacing.slice(0, MOST_REPLACING).map(markdownCode).join(', ');
  const more = replacing.length > MOST_REPLACING ? ` and ${replacing.length - MOST_REPLACING} more` : '';
  const lines = [
    ...waitsOf(resource, markdownCode).map((text) => `- It waits ${text}.`),
    ...furtherCalls(resource, markdownCode).map((text) => `- It calls ${text}.`),
    replacing.length > 0
      ? `- A change to any of these replaces the object: ${named}${more}.`
      : '- No change to an argument replaces the object.',
  ];
  return ['## Lifecycle', lines.join('\n')];
}

function resourcePage(model: Model, name: string, resource: Resource): string {
  const typeName = `${name}_${resource.name}`;
  const id = resource.importAttributes.map((attribute) => attribute.toUpperCase()).join('/') || resource.name;
  const scope = resource.scope?.map((attribute) => `${attribute}=${attribute.toUpperCase()}`).join('&');
  const ending = resource.identifier
    ? 'The API cannot delete this object. To stop managing it, use a `removed` block.'
    : 'Destroying this resource only removes it from state.';
  const timeouts = (['create', 'read', 'update', 'delete'] as const).map((action) => {
    const seconds =
      (resource.operations[action]?.timeoutMs || defaultTimeoutOf(resource.steps[action]) * 60_000) / 1000;
    return `${action} \`${seconds % 60 === 0 ? `${seconds / 60}m` : `${seconds}s`}\``;
  });
  const before = [
    ...(resource.deprecated ? ['~> This resource is deprecated.'] : []),
    ...(resource.importOnly === undefined || resource.hooked?.includes('create')
      ? []
      : ['~> The API has no call that creates it, so it can only be imported.']),
    ...prose(resource.description),
    ...(canBeDeleted(resource) ? [] : [`-> ${ending}`]),
    '## Example usage',
    fenced('terraform', resourceExample(model, name, resource)),
  ];
  return page(`${typeName} (resource)`, before, schemaParts(resource.schema), [
    ...lifecycleParts(resource),
    '## Timeouts',
    `A \`timeouts\` block takes \`create\`, \`read\`, \`update\`, \`delete\` and \`default\`, each a duration such as \`90s\` or \`2h45m\`. Without it: ${timeouts.join(', ')}.`,
    '## Import',
    fenced('terraform', `import {\n  to = ${typeName}.example\n  id = "${id}"\n}`),
    fenced('shell', `terraform import ${typeName}.example ${id}`),
    ...(scope ? [`For an object that is not in the default place, add \`?${scope}\` to the id.`] : []),
  ]);
}

const PURPOSES: Record<DataSource['kind'], string> = {
  instance: 'Reads one object.',
  search: 'Finds the one object that matches the filters. More or fewer is an error.',
  list: 'Lists every object that matches the filters.',
};

function dataSourcePage(name: string, dataSource: DataSource): string {
  const before = [
    PURPOSES[dataSource.kind],
    ...prose(dataSource.description),
    '## Example usage',
    fenced('terraform', dataSourceExample(name, dataSource)),
  ];
  return page(`${name}_${dataSource.name} (data source)`, before, schemaParts(dataSourceSchema(dataSource)));
}
