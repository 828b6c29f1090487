import type { ApiOperation } from '../../spec/api.ts';
import { asTexts } from '../../spec/raw.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact } from '../compact.ts';
import type { Endpoints } from '../discovery/endpoints.ts';
import { type Group, thingOf } from '../discovery/group.ts';
import { snakeCase } from '../names.ts';
import { answerOf, gistOf, label } from '../operations/media.ts';
import { isStructured } from '../operations/property-path.ts';
import {
  MOVES_ON_WRITE,
  REPORTS,
  SAYS_CREATES,
  SAYS_STORES,
  SAYS_UPDATES,
  SECRET_NAME,
  SET_ONCE,
} from '../vocabulary.ts';
import { envelopeOf } from './envelope.ts';
import { takesInQuery } from './listing.ts';
import type { Proposal } from './proposal.ts';

/** Whether a spec leaves out the bodies of so many of its updates that it says nothing by leaving out one. */
export function omitsBodies(operations: ApiOperation[]): boolean {
  const writes = operations.filter(({ method }) => method === 'PUT' || method === 'PATCH');
  return writes.filter(({ body }) => body.length === 0).length * 2 > writes.length;
}

/** Generators copy a list's filters to every call beside it. */
const takesNothing = ({ body, parameters }: ApiOperation, list: ApiOperation | undefined): boolean =>
  body.length === 0 &&
  parameters.every(({ name, in: place, required }) => place !== 'query' || (!required && takesInQuery(list, name)));

/** A create or an update whose body the spec has left out takes the object as it is read, all of it optional. A secret that is read is the API's. */
export function impliedBodiesOf(
  group: Group,
  endpoints: Endpoints,
  { anything, isSloppy }: { anything: Schema; isSloppy: boolean },
): Proposal<Group['operations']> | undefined {
  const { create, read, list } = group.operations;
  const update = group.operations.update ?? endpoints.find(group.shape, 'PUT', 'PATCH');
  const lacks = (operation: ApiOperation | undefined, ...verbs: RegExp[]): operation is ApiOperation =>
    operation !== undefined && takesNothing(operation, list) && verbs.some((says) => says.test(gistOf(operation)));
  // A PUT that adds, or that creates what its path names, may well need no more.
  const verbs = [SAYS_STORES, create?.method === 'POST' ? SAYS_CREATES : SAYS_UPDATES];
  // A spec that describes its other bodies means it, unless the summary says that the call makes more than an empty thing.
  const mayNeedNone =
    !isSloppy && /^$|\bempty\b/.test(asTexts([create?.node.summary, create?.node.description]).join(''));
  const silent = [
    ...new Set([
      ...(lacks(create, ...verbs) && !mayNeedNone ? [create] : []),
      ...(lacks(update, SAYS_UPDATES, SAYS_STORES) ? [update] : []),
    ]),
  ];
  if (!read || read === list || silent.length === 0) return undefined;
  const object = envelopeOf(answerOf(read).schema, undefined, thingOf(group), true).value.schema ?? anything;
  const isApis = (name: string): boolean =>
    /^(id|uuid|links?|href|self|url)$/.test(name) ||
    (SET_ONCE.test(name) && !name.endsWith('_id')) ||
    MOVES_ON_WRITE.test(name) ||
    REPORTS.test(name);
  const inputs = [...object.flattened.properties].filter(
    ([key]) => !isApis(snakeCase(key)) && !SECRET_NAME.test(snakeCase(key)),
  );
  const schema = object.derive({
    type: 'object',
    properties: Object.fromEntries(inputs.map(([key, { parts }]) => [key, { allOf: parts }])),
  });
  const taking = (operation: ApiOperation | undefined): ApiOperation | undefined =>
    operation && silent.includes(operation)
      ? { ...operation, body: [{ mediaType: 'application/json', schema }] }
      : undefined;
  const value = compact({
    ...group.operations,
    create: taking(create) ?? create,
    update: taking(update) ?? group.operations.update,
  });
  const evidence = ['the spec lists no body, and the summary says that it writes the object'];
  return inputs.length > 0 || !isStructured(object)
    ? { value, claim: `${silent.map(label).join(' and ')} may take what the read answers`, evidence }
    : undefined;
}
