import {
  type Attribute,
  dataSourceSchema,
  identityType,
  identityVersion,
  isFilledByApi,
  type Model,
  type ObjectType,
  objectOf,
  resourceSchema,
  type ValueType,
} from '../../model/index.ts';
import { encodeMessage, type Message } from './protobuf.ts';

const MARKDOWN = 1;
const NESTING = { object: 1, list: 2, map: 4 };
/** get_provider_schema_optional spares every start but the first the schema; move_resource_state allows `moved` blocks. */
const CAPABILITIES = { 2: true, 3: true };

/** The answers that depend on the model alone, encoded once when the provider is built. */
export function encodeSchemaReplies(
  { provider, resources, dataSources }: Model,
  providerName: string,
): Record<'schema' | 'metadata' | 'identities', Uint8Array> {
  const typeName = ({ name }: { name: string }): string => `${providerName}_${name}`;
  const legacy = provider.compat === 'dikhan';
  const schemaOf = (
    item: { name: string; description?: string; deprecated?: true },
    type: ObjectType,
    blocksAreComputable: boolean,
  ): Uint8Array =>
    encodeMessage({
      1: typeName(item),
      2: { 2: { ...block(type, blocksAreComputable), 4: item.description, 5: MARKDOWN, 6: item.deprecated } },
    });
  const settings = provider.arguments.map(
    (argument): Attribute => ({ ...argument, default: undefined, unreturned: true }),
  );
  const hosts = resources.map(
    ({ name }): Attribute => ({ name, key: name, mode: 'optional', unreturned: true, type: { kind: 'string' } }),
  );
  const endpoints: Attribute = {
    name: 'endpoints',
    key: '',
    mode: 'optional',
    block: true,
    type: { kind: 'list', element: { kind: 'object', attributes: hosts } },
  };
  return {
    schema: encodeMessage({
      1: { 2: block({ kind: 'object', attributes: [...settings, endpoints] }, false) },
      2: resources.map((resource) => schemaOf(resource, resourceSchema(resource), legacy)),
      3: dataSources.map((dataSource) => schemaOf(dataSource, dataSourceSchema(dataSource), false)),
      6: CAPABILITIES,
    }),
    metadata: encodeMessage({
      1: CAPABILITIES,
      3: dataSources.map((item) => ({ 1: typeName(item) })),
      4: resources.map((item) => ({ 1: typeName(item) })),
    }),
    identities: encodeMessage({
      1: resources.map((resource) => ({
        1: typeName(resource),
        2: {
          1: identityVersion(resource) || undefined,
          2: identityType(resource).attributes.map(({ name, mode }) => ({
            1: name,
            2: '"string"',
            [mode === 'required' ? 3 : 4]: true,
          })),
        },
      })),
    }),
  };
}

function block({ attributes }: ObjectType, blocksAreComputable: boolean): Message {
  const isBlock = (item: Attribute): boolean =>
    item.role === 'timeouts' || (item.block === true && (item.mode !== 'computed' || blocksAreComputable));
  return {
    2: attributes.filter((item) => !isBlock(item)).map(attribute),
    3: attributes.filter(isBlock).map(({ name, type, role, mode, description, deprecated, sensitive }) => {
      const inner = objectOf(type) ?? { kind: 'object', attributes: [] };
      // A block cannot be sensitive, but what it holds can.
      const members = sensitive
        ? { ...inner, attributes: inner.attributes.map((member) => ({ ...member, sensitive })) }
        : inner;
      const isSingle = role === 'timeouts';
      return {
        1: name,
        2: { ...block(members, blocksAreComputable), 4: description, 6: deprecated },
        3: isSingle ? NESTING.object : NESTING.list,
        4: mode === 'required' ? 1 : undefined,
        5: type.kind === 'object' && !isSingle ? 1 : undefined,
      };
    }),
  };
}

function attribute(item: Attribute): Message {
  const { name, type, mode, description } = item;
  const inner = objectOf(type);
  const nesting =
    item.block || type.kind === 'list' ? NESTING.list : type.kind === 'map' ? NESTING.map : NESTING.object;
  return {
    1: name,
    2: inner ? undefined : JSON.stringify(typeNotation(type)),
    3: description,
    4: mode === 'required',
    5: mode === 'optional',
    6: isFilledByApi(item),
    7: item.sensitive,
    8: description === undefined ? undefined : MARKDOWN,
    9: item.deprecated,
    10: inner && { 1: inner.attributes.map(attribute), 3: nesting },
    11: item.role === 'writeOnly',
  };
}

function typeNotation(type: ValueType): unknown {
  if (type.kind === 'list' || type.kind === 'map') return [type.kind, typeNotation(type.element)];
  return type.kind === 'json' ? 'string' : type.kind;
}
