import type { Raw } from '../../spec/raw.ts';
import type { Schema } from '../../spec/schema.ts';
import { Unbuildable } from '../context.ts';
import type { NamedGroup } from '../discovery/group.ts';
import { isScalar, isStructured, keysOf, schemaAt } from '../operations/property-path.ts';
import { shapeOf } from '../paths.ts';
import type { Exchange, Exchanges } from './messages.ts';

const nodesOf = (schema: Schema | undefined, keys: string[]): Raw =>
  Object.fromEntries(keys.map((key) => [key, { allOf: schemaAt(schema, [key])?.parts }]));

/**
 * The messages of a link, as if it were an object that has its id as a property.
 * Its list shows the other thing, of which only what the link's create sets is the link's own.
 */
export function asLink(
  exchanges: Exchanges,
  { config: { id }, name, place, shape }: NamedGroup,
  anything: Schema,
): Exchanges {
  if (id === undefined)
    throw new Unbuildable(
      '"listed_as" needs "id"',
      place,
      `Name the argument that picks the other thing in "resources.${name}.id".`,
    );
  const { create, read } = exchanges;
  const object = (properties: Raw, required: string[] = []): Schema =>
    anything.derive({ type: 'object', properties, required, additionalProperties: false });
  const withId = (exchange: Exchange, isNeeded: boolean): Exchange => {
    const { request } = exchange;
    const sent = request?.schema;
    if (!request || !sent) return exchange;
    if (sent.type !== undefined && isScalar(sent) && isNeeded)
      return { ...exchange, request: { ...request, schema: object({ [id]: { allOf: sent.parts } }, [id]), bare: id } };
    if (!keysOf(sent).includes(id)) return exchange;
    const required = [...sent.required, ...(isNeeded ? [id] : [])];
    return { ...exchange, request: { ...request, schema: object(nodesOf(sent, keysOf(sent)), required) } };
  };
  const creating = withId(create, shapeOf(create.operation.path) !== shape || !shape.endsWith('{}'));
  const [sent, item] = [creating.request?.schema, read.response.schema];
  const shown = keysOf(sent).filter((key) => key !== id && isStructured(item) && keysOf(item).includes(key));
  const own = object({ ...nodesOf(item, shown), [id]: { allOf: schemaAt(sent, [id])?.parts ?? [{ type: 'string' }] } });
  const unanswered = { envelope: [] };
  return {
    create: { ...creating, response: unanswered },
    read: { ...read, response: { ...read.response, schema: own } },
    update: exchanges.update && { ...exchanges.update, response: unanswered },
    delete: exchanges.delete && withId(exchanges.delete, true),
  };
}
