import type { ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact } from '../compact.ts';
import type { ResourceConfig } from '../config/schema.ts';
import type { Endpoints } from '../discovery/endpoints.ts';
import { type Binding, type NamedGroup, thingOf } from '../discovery/group.ts';
import { bodySchemaOf } from '../discovery/offers.ts';
import { singular, snakeCase, squeezed } from '../names.ts';
import { summaryOf } from '../operations/media.ts';
import { isScalar, isStructured, keysOf, schemaAt, takesAt } from '../operations/property-path.ts';
import { collectionShapeOf, pathParameters, shapeOf } from '../paths.ts';
import { ADDRESS_KINDS, MAY_CREATE, SAYS_JOINS } from '../vocabulary.ts';
import { isAmbiguous, lastParameterOf, oneSentBy } from './listed-object.ts';
import { isFiltered, type Listing, listingOf, readSettingsOf } from './listing.ts';
import { type Clue, type Proposal, soleHeaviest, weigh } from './proposal.ts';

interface Place {
  path: string[];
  /** The path's keys without case or punctuation, and the same of what is asked for. */
  spelt: string;
  asked: string;
  name: string;
  /** What is asked for is an id, and not a name. */
  isId: boolean;
  /** The item's ids, but for those that the list's own path has. */
  unknownIds: string[];
}

const ID = /^(uu|gu)?id$/;
const isTop = ({ path }: Place): boolean => path.length === 1;

const CLUES: { oneOf: Clue<Place>[] }[] = [
  {
    oneOf: [
      [10, 'it has the same name', ({ spelt, asked }) => spelt === asked],
      [8, 'its name ends the same', (own) => isTop(own) && own.asked.endsWith(own.spelt) && own.spelt.length > 1],
      [7, 'its name ends the same', (own) => isTop(own) && own.asked.length > 4 && own.spelt.endsWith(own.asked)],
      [
        7,
        'it holds such an address',
        (own) =>
          isTop(own) &&
          ADDRESS_KINDS.some(([asked, held]) => asked.test(own.name) && held.test(snakeCase(String(own.path)))),
      ],
      [6, 'it is the id', (own) => own.isId && own.spelt === 'id'],
      [5, 'it is the id', (own) => own.isId && isTop(own) && ID.test(own.spelt)],
      [
        4,
        'it is the id of what the item holds',
        (own) => own.isId && !isTop(own) && /^(member|user)id$/.test(own.spelt),
      ],
      [
        4,
        'it names a person',
        (own) => !own.isId && /^(user|member)/.test(own.asked) && /^(username|login)$/.test(own.spelt),
      ],
      [
        4,
        'it is the id of what is asked for',
        (own) => !isTop(own) && own.path[1] === 'id' && own.asked.endsWith(squeezed(String(own.path[0]))),
      ],
      [3, 'it is the name', (own) => !own.isId && own.spelt === 'name'],
      [2, 'it is the id', (own) => !/name$/.test(own.asked) && own.spelt === 'id'],
      [
        2,
        'it is the only id that is not known already',
        (own) => own.isId && isTop(own) && String(own.unknownIds) === String(own.path),
      ],
      [1, 'it links to the thing', (own) => own.isId && /^(uri|href|self)$/.test(own.spelt)],
    ],
  },
];

/** Where an item of a list has the value that `parameter` asks for: `""` when it is that value. */
export function listedAsOf({ item, operation }: Listing, parameter: string, type?: Schema): string | undefined {
  const name = snakeCase(parameter);
  const isId = /(^|_)(uu|gu)?id($|_)|[a-z]{3}id$/.test(name) || type?.type === 'integer';
  if (!isStructured(item)) return item || isId ? '' : undefined;
  const known = pathParameters(operation.path).map((own) => squeezed(own.name));
  const unknownIds = keysOf(item).filter((key) => /_id$/.test(snakeCase(key)) && !known.includes(squeezed(key)));
  const paths = keysOf(item).flatMap((key) => [[key], ...keysOf(schemaAt(item, [key])).map((inner) => [key, inner])]);
  const places = paths.flatMap((path) => {
    const schema = schemaAt(item, path);
    const place = { path, spelt: squeezed(path.join('_')), asked: squeezed(name), name, isId, unknownIds };
    return schema && isScalar(schema) ? [{ path, ...weigh(place, CLUES) }] : [];
  });
  return soleHeaviest(places, 1)?.path.join('.');
}

/** The property of a request that names the other thing, as `parameter` does in the path that undoes it. */
function carrierIn(sent: Schema | undefined, parameter: string, thing: string): string | undefined {
  const inputs = keysOf(sent).filter((key) => takesAt(sent, [key]) && isScalar(schemaAt(sent, [key]) as Schema));
  const [asked, own] = [squeezed(parameter), squeezed(thing)];
  const isAskedFor = (key: string): boolean =>
    [`${asked}name`, `${asked}id`].includes(squeezed(key)) ||
    (asked === 'id' && squeezed(key) === `${own}id`) ||
    (asked.endsWith(squeezed(key)) && (sent?.required.has(key) === true || inputs.length === 1));
  return inputs.find((key) => squeezed(key) === asked && asked !== 'id') ?? inputs.find(isAskedFor);
}

/** What to call the argument that picks the other thing out. */
export function argumentFor(key: string, thing: string): string {
  const name = singular(snakeCase(key));
  return ID.test(name) ? `${thing}_${name}` : name;
}

export function linkSettings(listing: Listing, id: string, listedAs: string, name = id): ResourceConfig {
  const attributes = snakeCase(id) === name ? undefined : { [id]: { 'x-terraform-field-name': name } as object };
  return compact({ id, listed_as: listedAs, read: readSettingsOf(listing), attributes });
}

interface Joining {
  create: ApiOperation;
  /** The property of its request that holds the id, and where that request goes. */
  key?: string;
  envelope?: string;
}

function byCollection(group: NamedGroup, parameter: string, { item }: Listing): Joining | undefined {
  const { create } = group.operations;
  const sent = create?.method === 'POST' ? oneSentBy(create, item, thingOf(group)) : undefined;
  if (!create || !sent?.schema) return undefined;
  const key = carrierIn(sent.schema, parameter, thingOf(group));
  const holder = sent.envelope.findLast((step) => typeof step === 'string');
  const [held, asked] = [holder ?? parameter, parameter].map((name) => squeezed(singular(snakeCase(name)))) as [
    string,
    string,
  ];
  const isAskedFor =
    held.endsWith(asked) ||
    asked.startsWith(held) ||
    (asked.endsWith('id') && [squeezed(thingOf(group)), 'id'].includes(held));
  const isEmail =
    /mail/i.test(`${sent.schema.text('format')} ${sent.schema.text('description')?.slice(0, 80)}`) &&
    asked.endsWith('id');
  const isBare = sent.schema.type !== undefined && isScalar(sent.schema) && isAskedFor && !isEmail;
  return (key !== undefined && !isAmbiguous(parameter, item, thingOf(group))) || isBare
    ? { create, key, envelope: sent.envelope.join('.') }
    : undefined;
}

function byItem({ shape, operations }: NamedGroup, parameter: string, endpoints: Endpoints): Joining | undefined {
  // Beside a POST on the collection that takes an object, a call on the item is its update.
  const isMadeElsewhere = operations.create?.method === 'POST' && isStructured(bodySchemaOf(operations.create));
  const create = isMadeElsewhere ? undefined : endpoints.find(shape, 'POST', 'PUT');
  const summary = (create && summaryOf(create)) ?? '';
  // At the top of an API, such a call is as likely to act on an object, which a destroy would then delete.
  const isPutByName = create?.method === 'PUT' && summary === '' && !/id$/i.test(parameter);
  const isPlausible = isPutByName || (pathParameters(shape).length > 1 && (create?.method === 'PUT' || summary === ''));
  if (!isPlausible && !SAYS_JOINS.test(summary) && !MAY_CREATE.test(summary)) return undefined;
  const key = create && keysOf(bodySchemaOf(create)).find((own) => squeezed(own) === squeezed(parameter));
  return create && { create, key };
}

/** A link to something that exists already, such as a member or a label, which a list shows by that thing's id. */
export function membershipOf(group: NamedGroup, endpoints: Endpoints): Proposal<Binding> | undefined {
  const { delete: remove, update } = group.operations;
  const listing = remove && listingOf(collectionShapeOf(group.shape), endpoints);
  if (!remove || !listing) return undefined;
  const { name: parameter, declared } = lastParameterOf(remove);
  const joining = byCollection(group, parameter, listing) ?? byItem(group, parameter, endpoints);
  const listedAs = joining && listedAsOf(listing, parameter, declared?.schema);
  if (!joining || listedAs === undefined || isFiltered(listing.operation, joining.create, bodySchemaOf(joining.create)))
    return undefined;
  const { create, key, envelope } = joining;
  const name = argumentFor(key ?? parameter, thingOf(group));
  const settings = {
    ...linkSettings(listing, key ?? name, listedAs, name),
    ...(envelope && { create: { request_envelope: envelope } }),
  };
  const changes = update && update.method !== 'POST' && isStructured(bodySchemaOf(update)) ? update : undefined;
  const operations = compact({
    create,
    read: listing.operation,
    list: listing.operation,
    update: changes,
    delete: remove,
  });
  const way = shapeOf(create.path) === group.shape ? 'its path' : 'its body';
  return {
    value: { operations, settings },
    claim: `it is a link to what ${name} names`,
    evidence: [
      'it has no GET of its own',
      `the create takes that in ${way}, and the delete in its path`,
      listing.evidence,
    ],
  };
}
