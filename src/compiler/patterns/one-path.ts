import type { ApiOperation } from '../../spec/api.ts';
import { compact } from '../compact.ts';
import type { Config } from '../config/schema.ts';
import type { Endpoints } from '../discovery/endpoints.ts';
import { type Binding, type NamedGroup, thingOf } from '../discovery/group.ts';
import { bodySchemaOf } from '../discovery/offers.ts';
import { isVerb } from '../discovery/probe.ts';
import { editionHas } from '../editions.ts';
import { snakeCase } from '../names.ts';
import { answerOf } from '../operations/media.ts';
import { keysOf, schemaAt, takesAt } from '../operations/property-path.ts';
import { envelopeOf, unwrapLike } from './envelope.ts';
import { unwrapList } from './list.ts';
import { idAskedBy } from './listed-object.ts';
import { isFiltered, takesInQuery } from './listing.ts';
import type { Proposal } from './proposal.ts';

/** One path for everything. The API gives the id, and the other calls take it in their query or body. */
export function onePathOf(group: NamedGroup, endpoints: Endpoints, config: Config): Proposal<Binding> | undefined {
  const [create, read, remove] = (['POST', 'GET', 'DELETE'] as const).map((method) =>
    endpoints.find(group.shape, method),
  );
  if (!create || !read || !remove || isVerb(group.shape) || !(group.skipped || group.singleton)) return undefined;
  const thing = thingOf(group);
  const { list } = group.operations;
  const { schema: answer } = answerOf(read);
  const object = (list ? unwrapList(answer, thing, true) : envelopeOf(answer, bodySchemaOf(create), thing).value)
    ?.schema;
  const { schema: sent } = unwrapLike(bodySchemaOf(create), object, thing);
  const makesOne = keysOf(sent).some((key) => schemaAt(sent, [key])?.type !== 'array' && schemaAt(object, [key]));
  if (list && (!makesOne || isFiltered(list, create, sent))) return undefined;
  const carries = (operation: ApiOperation | undefined, name: string): boolean =>
    takesInQuery(operation, name) ||
    (operation !== undefined &&
      bodySchemaOf(operation)?.properties.has(name) === true &&
      object?.properties.has(name) === true);
  const offered = [
    ...remove.parameters.filter((item) => item.in === 'query').map(({ name }) => name),
    ...(bodySchemaOf(remove)?.properties.keys() ?? []),
  ];
  const idCarrier = offered.find((name) => {
    const isChosen =
      takesInQuery(create, name) || (takesAt(sent, [name]) && (name !== 'id' || sent?.required.has(name)));
    return (
      /(^|_)(id|uuid|guid)$/.test(snakeCase(name)) &&
      !isChosen &&
      carries(remove, name) &&
      (list || takesInQuery(read, name)) &&
      idAskedBy({ name }, object, group)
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
  const settings = { id: idAskedBy({ name: idCarrier }, object, group) };
  return {
    value: { operations: compact({ create, read, update, delete: remove, list }), idCarrier, settings },
    claim: `its calls take the id as "${idCarrier}"`,
    evidence: ['one path creates, reads and deletes', 'the delete takes an id that the create does not'],
  };
}
