import type { ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact } from '../compact.ts';
import type { Context } from '../context.ts';
import { editionHas } from '../editions.ts';
import { singular, snakeCase } from '../names.ts';
import { constantOf } from '../operations/constant.ts';
import { answerOf } from '../operations/media.ts';
import { isPagingParameter, pagingOf } from '../operations/paging.ts';
import { isStructured, schemaAt, takesAt } from '../operations/property-path.ts';
import { isItemShape, pathParameters } from '../paths.ts';
import { envelopeOf, unwrapLike } from '../patterns/envelope.ts';
import { unwrapList } from '../patterns/list.ts';
import { findId } from '../resources/identifier.ts';
import { Overrides } from '../schemas/overrides.ts';
import { isBoundByHand, rebound } from './bind.ts';
import type { Endpoints } from './endpoints.ts';
import { type NamedGroup, thingOf } from './group.ts';
import { isVerb } from './probe.ts';

// Objects that have no path of their own to GET. They become resources only after all else is named, and rename nothing.

function takes(operation: ApiOperation | undefined, name: string): boolean {
  return operation?.parameters.some((parameter) => parameter.in === 'query' && parameter.name === name) === true;
}

function bodyOf(operation: ApiOperation | undefined): Schema | undefined {
  return operation?.body.find(({ schema }) => isStructured(schema))?.schema;
}

/** The property of `object` that a parameter surely asks for. Nothing else can show that a delete hits the right object. */
function idPropertyOf(object: Schema | undefined, parameter: string, group: NamedGroup): string | undefined {
  const thing = thingOf(group);
  const found = findId([object], group.config.id, { parameter, thing, overrides: new Overrides(group.config) })?.value;
  if (!found || found.guessed || found.mayNotFit) return undefined;
  const [wanted, key] = [snakeCase(parameter), snakeCase(String(found.path.at(-1)))];
  const qualifier = singular(wanted.slice(0, -key.length - 1));
  // `{comment}` asks for a comment's id, not for its property `comment`.
  const isAskedFor =
    wanted === key ? singular(key) !== thing : wanted.endsWith(`_${key}`) && `_${thing}`.endsWith(`_${qualifier}`);
  return isAskedFor || group.config.id !== undefined ? found.path.join('.') : undefined;
}

/** The objects of a list, if it has all that `create` makes, and that makes one of them at a time. */
function itemsOf(list: ApiOperation, create: ApiOperation, thing: string): Schema | undefined {
  const items = unwrapList(answerOf(list).schema, thing, true)?.schema;
  const { schema: sent } = unwrapLike(bodyOf(create), items, thing);
  const isItem = [...(sent?.flattened.properties ?? [])].some(
    ([key, { type }]) => type !== 'array' && items?.flattened.properties.has(key),
  );
  const paging = pagingOf(list, undefined);
  const isFiltered = list.parameters.some(
    (parameter) =>
      parameter.in === 'query' &&
      parameter.required &&
      constantOf(parameter) === undefined &&
      !isPagingParameter(parameter.name, paging) &&
      !takes(create, parameter.name) &&
      !sent?.required.has(parameter.name),
  );
  return isItem && !isFiltered ? items : undefined;
}

function throughList(group: NamedGroup): NamedGroup | undefined {
  const { create, list, delete: remove } = group.operations;
  const parameter = pathParameters(remove?.path ?? '').at(-1)?.name;
  if (create?.method !== 'POST' || !list || parameter === undefined) return undefined;
  const items = itemsOf(list, create, thingOf(group));
  const idProperty = items && idPropertyOf(items, parameter, group);
  return idProperty === undefined
    ? undefined
    : { ...group, operations: { ...group.operations, read: list }, skipped: undefined, idProperty };
}

/** One path for everything. The API gives the id, and the other calls take it in their query or body. */
function onOnePath(group: NamedGroup, endpoints: Endpoints, { config }: Context): NamedGroup | undefined {
  const [create, read, remove] = (['POST', 'GET', 'DELETE'] as const).map((method) =>
    endpoints.find(group.shape, method),
  );
  if (!create || !read || !remove || isVerb(group.shape)) return undefined;
  const thing = thingOf(group);
  const { list } = group.operations;
  const object = list
    ? itemsOf(list, create, thing)
    : envelopeOf(answerOf(read).schema, bodyOf(create), thing).value.schema;
  const carries = (operation: ApiOperation | undefined, name: string): boolean =>
    takes(operation, name) ||
    (bodyOf(operation)?.properties.has(name) === true && object?.properties.has(name) === true);
  const { schema: sent } = unwrapLike(bodyOf(create), object, thing);
  const offered = [
    ...remove.parameters.filter((item) => item.in === 'query').map(({ name }) => name),
    ...(bodyOf(remove)?.properties.keys() ?? []),
  ];
  const idCarrier = offered.find((name) => {
    const isChosen = takes(create, name) || (takesAt(sent, [name]) && (name !== 'id' || sent?.required.has(name)));
    return (
      /(^|_)(id|uuid|guid)$/.test(snakeCase(name)) &&
      !isChosen &&
      carries(remove, name) &&
      (list || takes(read, name)) &&
      idPropertyOf(object, name, group)
    );
  });
  if (idCarrier === undefined) return undefined;
  // As a singleton, it could be imported with that id as an argument. One called `id` could not even be set.
  const wasBroken =
    idCarrier === 'id' &&
    read.parameters.some(({ name, required }) => name === 'id' && required) &&
    !schemaAt(sent, ['id']);
  if (group.singleton && !wasBroken && !editionHas(config, 'keysOnePath')) return undefined;
  const update = [endpoints.find(group.shape, 'PUT'), endpoints.find(group.shape, 'PATCH')].find((write) =>
    carries(write, idCarrier),
  );
  const operations = compact({ create, read, update, delete: remove, list });
  return {
    ...group,
    operations,
    singleton: false,
    skipped: undefined,
    idCarrier,
    idProperty: idPropertyOf(object, idCarrier, group),
  };
}

/** The group as a resource that is read through its list, or by an id in the query. Undefined if it is neither. */
export function withOtherRead(group: NamedGroup, endpoints: Endpoints, context: Context): NamedGroup | undefined {
  if (isBoundByHand(group.config) || group.config.read?.path !== undefined || !(group.skipped || group.singleton))
    return undefined;
  const found = isItemShape(group.shape)
    ? group.operations.read
      ? undefined
      : throughList(group)
    : onOnePath(group, endpoints, context);
  return found && { ...found, operations: rebound(found.operations, group.name, group.config, endpoints, context) };
}
