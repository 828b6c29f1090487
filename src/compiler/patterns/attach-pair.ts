import type { JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact } from '../compact.ts';
import type { Below, Endpoints } from '../discovery/endpoints.ts';
import type { Binding } from '../discovery/group.ts';
import { bodySchemaOf, narrowed, type Offer, offersOf } from '../discovery/offers.ts';
import { singular, snakeCase } from '../names.ts';
import { summaryOf } from '../operations/media.ts';
import { isScalar, keysOf, schemaAt, takesAt } from '../operations/property-path.ts';
import { shapeOf } from '../paths.ts';
import { PAIRS, SAYS_REPLACES } from '../vocabulary.ts';
import { type Listing, listingInParent, listingOf } from './listing.ts';
import { argumentFor, linkSettings, listedAsOf } from './membership.ts';
import type { Proposal } from './proposal.ts';

/** One half of a pair. `at` is where its body names the other thing: a property, or an item of a list. */
export interface Half extends Offer {
  at?: JsonPath;
}

/** Two calls below an object that join another thing to it, and part them again. */
export interface Pair {
  join: Half & { at: JsonPath };
  part: Half;
  listing: Listing;
  listedAs: string;
  /** What the joint is called, and the argument that names the other thing. */
  noun: string;
  argument: string;
}

type Verbal = Offer & { verb: string; noun: string };

function verbalOffers(call: Below): Verbal[] {
  const { operation, words } = call;
  const [first = '', second] = words;
  const own = { name: first, operation, body: bodySchemaOf(operation), envelope: [] };
  if (operation.method === 'GET' || operation.node.deprecated === true) return [];
  if (operation.method === 'DELETE')
    return second === undefined && own.body ? [{ ...own, verb: 'remove', noun: first }] : [];
  const offers = offersOf(call);
  if (offers.length === 0 && second !== undefined) return [{ ...own, verb: second, noun: first }];
  return offers.flatMap((offer): Verbal[] => {
    const [verb = '', ...rest] = offer.name.split('_');
    const named = { ...offer, verb, noun: rest.filter((word) => !/^(to|from)$/.test(word)).join('_') };
    const adds = !offer.fixed && operation.method === 'POST' && !SAYS_REPLACES.test(summaryOf(operation) ?? '');
    return adds ? [named, { ...offer, verb: 'add', noun: offer.name }] : [named];
  });
}

/** Where a body names one other thing, if it needs nothing else. */
function otherIn({ body, fixed = {} }: Offer): JsonPath | undefined {
  if (body?.type === 'array') return body.items && isScalar(body.items) ? [0] : undefined;
  const inputs = keysOf(body).filter((key) => takesAt(body, [key]) && !Object.hasOwn(fixed, key));
  const required = inputs.filter((key) => body?.required.has(key));
  const [only, second] = required.length > 0 ? required : inputs;
  const schema = only === undefined || second !== undefined ? undefined : schemaAt(body, [only]);
  const value: Schema | undefined = schema?.type === 'array' ? schema.items : schema;
  return only !== undefined && value && isScalar(value) ? [only, ...(value === schema ? [] : [0])] : undefined;
}

function pairOf(
  parent: string,
  join: Verbal,
  part: Verbal,
  joint: string | undefined,
  endpoints: Endpoints,
): Pair | undefined {
  const [at, undoneAt] = [otherIn(join), otherIn(part)];
  const key = typeof at?.[0] === 'string' ? at[0] : 'id';
  const nouns = [join.noun, /^(uu)?ids?$/i.test(key) ? '' : key].filter(Boolean);
  const own = join.noun === '' ? undefined : listingOf(`${parent}/${join.noun}`, endpoints);
  const listing = at && (own?.item ? own : listingInParent(parent, nouns, endpoints));
  const noun = singular(snakeCase(nouns[0] ?? '').replace(/_(uu)?ids?$/, ''));
  const argument = argumentFor(key, noun);
  const listedAs = listing && listedAsOf(listing, argument, at && schemaAt(join.body, at));
  if (!at || !listing || listedAs === undefined) return undefined;
  const needsNothing = [...(part.body?.required ?? [])].every((own) => Object.hasOwn(part.fixed ?? {}, own));
  const isSame =
    undoneAt !== undefined && singular(snakeCase(String(undoneAt[0]))) === singular(snakeCase(String(at[0])));
  // A call that is not told which one to take away would take them all.
  if (!isSame && !(listing.isSingle && needsNothing)) return undefined;
  const named = [join.noun && noun, joint].filter(Boolean).join('_') || noun;
  return {
    join: { ...join, at },
    part: { ...part, at: isSame ? undoneAt : undefined },
    listing,
    listedAs,
    noun: named,
    argument,
  };
}

/** The pairs below the object at `parent`, such as `attach` and `detach`, or `add_member` and `remove_member`. */
export function pairsBelow(parent: string, endpoints: Endpoints): Pair[] {
  const below = endpoints.below(parent);
  const offers = below.length > 0 && endpoints.find(parent, 'GET') ? below.flatMap(verbalOffers) : [];
  return offers.flatMap((join) => {
    const [, undoes, joint] = PAIRS.find(([verb]) => verb === join.verb) ?? [];
    const part = offers.find(({ verb, noun }) => undoes?.test(verb) && singular(noun) === singular(join.noun));
    return (part && pairOf(parent, join, part, joint, endpoints)) ?? [];
  });
}

/** A pair as a resource of its own. */
export function attachmentOf(
  parent: string,
  { join, part, listing, listedAs, noun, argument }: Pair,
): Proposal<Binding> {
  const id = join.at.includes(0) ? argument : String(join.at[0]);
  // A property that has the id's name stays one, beside the others that the call takes. Elsewhere the id is sent bare.
  const envelopeOf = ({ envelope, at = [] }: Half): string => [...envelope, ...(String(at) === id ? [] : at)].join('.');
  const settings = {
    ...linkSettings(listing, id, listedAs, argument),
    create: { request_envelope: envelopeOf(join) },
    delete: compact({ request_envelope: envelopeOf(part), body: part.at || !part.body ? undefined : {} }),
  };
  const operations = {
    create: narrowed(join),
    read: listing.operation,
    list: listing.operation,
    delete: narrowed(part),
  };
  const kin = [join, part].map(({ operation }) => shapeOf(operation.path));
  const [joins, parts] = [join, part].map(({ name, operation }) =>
    operation.method === 'DELETE' ? 'DELETE' : `"${name}"`,
  );
  return {
    value: {
      path: join.operation.path,
      shape: `${parent}/${noun}`,
      namedAs: `${parent}/${noun}`,
      idCarrier: id,
      operations,
      settings,
      kin,
    },
    claim: `it is a link to what ${argument} names`,
    evidence: [`${parts} undoes ${joins}`, listing.evidence],
  };
}
