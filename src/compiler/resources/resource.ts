import type { Attribute, Gone, Identifier, ObjectType, Resource } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import { SchemaPool } from '../../spec/schema.ts';
import { compact, nonEmpty, when } from '../compact.ts';
import type { ResourceConfig } from '../config/schema.ts';
import { type Assumption, type Context, Unbuildable } from '../context.ts';
import { type NamedGroup, thingOf } from '../discovery/group.ts';
import { isStructured, parsePropertyPath, schemaAt } from '../operations/envelope.ts';
import { label, successResponses } from '../operations/media.ts';
import { statusPathOf } from '../operations/polling.ts';
import { shapeOf } from '../paths.ts';
import type { Views } from '../schemas/mapping.ts';
import { Overrides } from '../schemas/overrides.ts';
import { rootType, withSecretForms } from '../schemas/root.ts';
import { findCreatedId, findIdProperty, type IdParameter, idParameterOf, withId } from './identifier.ts';
import { type Exchanges, exchangesOf, viewsOf } from './messages.ts';
import { buildOperation } from './operation.ts';
import { ParameterBinder, type Surroundings } from './parameters.ts';

export type BuildContext = Context & Omit<Surroundings, 'overrides'>;

export interface BuiltResource {
  resource: Resource;
  assumptions: Assumption[];
}

export function buildResource(
  group: NamedGroup,
  create: ApiOperation,
  read: ApiOperation,
  context: BuildContext,
): BuiltResource {
  const overrides = new Overrides(group.config);
  const exchanges = exchangesOf(group, create, read);
  const views = viewsOf(exchanges, new SchemaPool(context.api.documents).of({}));
  const mapped = rootType(views, overrides, context.config);
  const parameter = group.singleton
    ? undefined
    : idParameterOf(create, [read, group.operations.delete, group.operations.update]);
  const isKeyed = parameter !== undefined || exchanges.read.isList || group.config.id !== undefined;
  const assumptions = envelopeAssumptions(group, exchanges);
  const idFirst = context.config.compat === 'dikhan' && !parameter?.chosen;
  const found = isKeyed ? identify(group, exchanges, views, parameter, { overrides, idFirst }, assumptions) : {};
  const { type, identifier } = withId(withoutEcho(mapped.type, found), found.path);

  const binder = new ParameterBinder(type.attributes, parameter, { ...context, overrides });
  const chosen = parameter?.chosen ? binder.chooseId(create, identifier.attribute) : undefined;
  const statusPath = statusPathOf([views.read, views.created], overrides);
  const idKey = found.path?.length === 1 ? String(found.path[0]) : undefined;
  const shared = { ...context, binder, statusPath, idKey };
  const operations = compact({
    create: buildOperation(exchanges.create, 'create', shared),
    read: buildOperation(exchanges.read, 'read', shared),
    update: exchanges.update && buildOperation(exchanges.update, 'update', shared),
    delete: exchanges.delete && buildOperation(exchanges.delete, 'delete', shared),
  });
  const attributes = binder.attributes.map((attribute) => withUpdateReach(attribute, operations, identifier));
  const address = [
    ...operations.read.pathAttributes,
    ...(operations.read.parameters ?? []).flatMap(({ attribute, required, constant }) =>
      attribute && required && !constant ? attribute : [],
    ),
  ];

  for (const { rule, place, message } of mapped.reports) context.findings.add(rule, place, message);
  overrides.reportUnmatched(['resources', group.name], context);
  if (group.singleton)
    assumptions.push({ text: `It is a singleton: creating it calls ${label(create)}. Leave it out with "exclude".` });
  const { update } = group.operations;
  if (update && !group.singleton && !group.config.update && shapeOf(update.path) !== group.shape)
    assumptions.push({
      text: `${label(update)} is taken to update the object whose id is in its body. Turn that off with "resources.${group.name}.update: false".`,
    });
  const isApart = create.method === 'POST' && isKeyed && !shapeOf(read.path).startsWith(shapeOf(create.path));
  if (isApart && !group.config.create)
    assumptions.push({
      text: `${label(create)} is taken to create what ${label(read)} reads. If it does not, bind "create" and "read" under "resources".`,
    });
  if (chosen)
    assumptions.push({
      text: `It is created by ${label(create)}, so the user chooses ${chosen}, and an object that has it already is overwritten.`,
    });
  const resource: Resource = compact({
    name: group.name,
    description: views.read?.text('description') ?? views.create?.text('description') ?? summaryOf(create),
    deprecated: when(create.node.deprecated === true),
    schema: withSecretForms({ ...type, attributes }),
    operations,
    identifier: isKeyed
      ? compact({
          ...identifier,
          createdPath: found.createdPath,
          attribute: chosen === 'id' ? undefined : (chosen ?? identifier.attribute),
        })
      : undefined,
    importAttributes: [...new Set([...address, ...(isKeyed ? ['id'] : [])])],
    parents: nonEmpty(binder.parents),
    gone: goneOf(group.config),
  });
  return { resource, assumptions };
}

export function summaryOf({ node }: ApiOperation): string | undefined {
  return [node.summary, node.description].find((text): text is string => typeof text === 'string' && text !== '');
}

function identify(
  group: NamedGroup,
  exchanges: Exchanges,
  views: Views,
  parameter: IdParameter | undefined,
  hints: { overrides: Overrides; idFirst: boolean },
  assumptions: Assumption[],
): Identifier {
  const { create } = exchanges;
  const { id: given, id_from: givenFrom } = group.config;
  const search = { parameter: parameter?.name, thing: thingOf(group), given, sent: views.create, ...hints };
  const schemas = [views.read, views.create, views.update];
  const found = findIdProperty(schemas, search);
  if (
    given !== undefined &&
    found &&
    views.read &&
    ![...schemas, views.created].some((schema) => schemaAt(schema, found.path))
  ) {
    throw new Unbuildable(
      `"id" names ${given}, which the object does not have`,
      group.place,
      'Name a property of the read response.',
    );
  }
  if (parameter?.chosen) {
    // What the user puts in the path is the id. A property holds the same only if it is named like that parameter.
    const plain = findIdProperty(schemas, { ...search, parameter: undefined });
    const isNamedAlike =
      found &&
      !found.guessed &&
      (String(found.path) !== String(plain?.path) || plain?.guessed || /id$/i.test(parameter.name) || given);
    return compact({ path: isNamedAlike ? found.path : undefined });
  }
  const isRepeated = found && schemaAt(create.response.schema, found.path) !== undefined;
  const createdKey = isRepeated && !found.guessed ? undefined : findCreatedId(views.created, search);
  const inferredFrom =
    createdKey === undefined || createdKey === String(found?.path)
      ? undefined
      : [...create.response.envelope, createdKey];
  const createdPath = givenFrom === undefined ? inferredFrom : parsePropertyPath(givenFrom);
  const path = found?.guessed && inferredFrom ? undefined : found?.path;
  const advice = `Set "resources.${group.name}.id"`;
  if (found?.guessed && path)
    assumptions.push({
      text: `${group.name} is taken to be identified by "${path.join('.')}". ${advice} to confirm or change that.`,
      doubtful: group.place,
    });
  const hasLocation = successResponses(create.operation).some(({ headers }) =>
    headers.some((header) => header.endsWith('location')),
  );
  const isBare = create.response.schema?.type === 'string' || create.response.schema?.type === 'integer';
  const isSent = path !== undefined && schemaAt(views.create, path)?.flag('readOnly') === false;
  if (!createdPath && !isRepeated && !hasLocation && !isBare && !isSent) {
    const text = `The spec does not say where ${label(create.operation)} returns the id, so it is looked for in the body and the Location header. ${advice}, or "id_from".`;
    assumptions.push({ text, doubtful: group.place });
  }
  if (exchanges.read.isList && !path)
    throw new Unbuildable('its list has no property that identifies an object', group.place, `${advice}.`);
  return compact({ path, createdPath });
}

/** A property that only carries the id in the answer to create needs no attribute beside `id`. */
function withoutEcho(type: ObjectType, { createdPath }: Identifier): ObjectType {
  const isEcho = ({ key, name, mode, unreturned }: Attribute): boolean =>
    key === createdPath?.at(-1) && mode === 'computed' && (unreturned === true || name === 'id');
  return { ...type, attributes: type.attributes.filter((attribute) => !isEcho(attribute)) };
}

/** What the update cannot send forces replacement, and what addresses the object does not change by itself. */
function withUpdateReach(
  attribute: Attribute,
  { create, read, update }: Resource['operations'],
  identifier: Identifier,
): Attribute {
  const { name, mode, role } = attribute;
  const isAddress = name === identifier.attribute || read.pathAttributes.includes(name);
  const settled = isAddress ? compact({ ...attribute, volatile: undefined }) : attribute;
  if (mode === 'computed' || role === 'parameter' || attribute.only === 'query') return settled;
  const isInQuery = update?.parameters?.some((parameter) => parameter.attribute === name) === true;
  if (isInQuery && attribute.only === 'create') return compact({ ...settled, forceNew: undefined });
  if (!update?.body && !isInQuery) return { ...settled, forceNew: true };
  return create.body ? settled : { ...settled, only: 'update' };
}

function envelopeAssumptions({ name }: NamedGroup, exchanges: Exchanges): Assumption[] {
  const { create, read } = exchanges;
  const assumptions: Assumption[] = [];
  if (read.given?.envelope === undefined && read.response.envelope.length > 0) {
    assumptions.push({
      text: `Responses wrap the object in "${read.response.envelope.join('.')}". Override with "resources.${name}.read.envelope".`,
    });
  }
  if (create.given?.request_envelope === undefined && create.request?.envelope.length) {
    assumptions.push({
      text: `Requests wrap the object in "${create.request.envelope.join('.')}". Override with "resources.${name}.create.request_envelope".`,
    });
  }
  if (!isStructured(read.response.schema) && isStructured(create.request?.schema)) {
    assumptions.push({
      text: `${label(read.operation)} lists no properties, so it is taken to return what was sent. Describe it with an overlay if it does not.`,
    });
  }
  return assumptions;
}

function goneOf({ gone }: ResourceConfig): Gone | undefined {
  if (!gone) return undefined;
  const value =
    gone.property === undefined ? undefined : compact({ path: parsePropertyPath(gone.property), equals: gone.equals });
  return compact({ statuses: gone.status, value });
}
