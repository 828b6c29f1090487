import { type Attribute, COUNT_STEP, isPrimitive, type JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { singular, snakeCase, squeezed } from '../names.ts';
import { isStructured, keysOf, schemaAt } from '../operations/property-path.ts';
import { SETTINGS_HOLDER } from '../vocabulary.ts';
import { type Clues, type Proposal, soleHeaviest, weigh } from './proposal.ts';

export interface ReadSubject {
  object: Schema | undefined;
  thing: string;
  /** The keys of the arguments that the object lacks. */
  missing: string[];
  /** Where in the object most of what is sent comes back, if that is not at its top. */
  content: JsonPath;
  isOutput: (key: string) => boolean;
  /** `site.id` is sure enough for a `site_id` that replaces the object. */
  trustsReferences: boolean;
}

interface Place extends ReadSubject {
  attribute: Attribute;
  name: string;
  path: JsonPath;
  /** The path's keys in snake case, joined. */
  spelt: string;
  schema: Schema;
}

const KINDS: Partial<Record<string, string>> = { integer: 'number', boolean: 'bool', array: 'list' };
const kindOf = ({ type = 'object' }: Schema): string => KINDS[type] ?? type;

/** `applied_to` for `apply_to`. */
const inPast = (name: string): string[] =>
  name.includes('_') ? [name.replace(/y?_/, (end) => (end === '_' ? 'ed_' : 'ied_')), name.replace('_', 'd_')] : [];

const isHeld = ({ path, attribute }: Place): boolean => path.length > 1 && path.at(-1) === attribute.key;
const isCount = ({ name, spelt, schema, attribute }: Place): boolean =>
  schema.type === 'array' &&
  attribute.type.kind === 'number' &&
  [`${singular(spelt)}_count`, `num_${spelt}`].includes(name);

function hasItsType(place: Place): boolean {
  const [own, shown] = [place.attribute.type.kind, kindOf(place.schema)];
  const isLoose = own === 'dynamic' || own === 'map';
  return (
    isCount(place) || own === shown || (isLoose && (shown === 'object' || shown === 'string' || own === 'dynamic'))
  );
}

/** What any argument needs, and one that replaces the object, since a wrong guess would plan that. */
const [ENOUGH, SURE] = [5, 10];

const CLUES: Clues<Place> = [
  {
    oneOf: [
      [
        12,
        'most of what is sent comes back there',
        (own) => isHeld(own) && String(own.path.slice(0, -1)) === String(own.content),
      ],
      [
        7,
        'its holder is named as settings',
        (own) => isHeld(own) && own.path.length === 2 && SETTINGS_HOLDER.test(String(own.path[0])),
      ],
      [
        6,
        'other arguments come back beside it',
        (own) => {
          const beside = isHeld(own) ? keysOf(schemaAt(own.object, own.path.slice(0, -1))) : [];
          const shared = own.missing.filter((key) => beside.includes(key)).length;
          return shared >= 2 && shared * 3 >= own.missing.length;
        },
      ],
      [
        SURE,
        'it refers to that object',
        ({ name, spelt, path, trustsReferences }) =>
          trustsReferences && path.length === 2 && path[1] === 'id' && name === spelt,
      ],
      [
        8,
        'it is the same name, spelt otherwise',
        ({ name, spelt, path }) => path.length === 1 && squeezed(name) === squeezed(spelt),
      ],
      [
        6,
        'it is the same name, in the past tense',
        ({ name, spelt, path }) => path.length === 1 && inPast(name).includes(spelt),
      ],
      [7, 'its name spells that path', ({ name, spelt, path }) => path.length > 1 && name === spelt],
      [
        7,
        'it is another form of the name',
        ({ name, spelt, path, attribute }) =>
          path.length === 1 &&
          ([`is_${name}`, `${name}_slug`, `${name}_address`].includes(spelt) ||
            name === `is_${spelt}` ||
            (attribute.type.kind === 'bool' && [`${name}d`, `${name}ed`].includes(spelt))),
      ],
      [
        6,
        "it has the name but for the thing's",
        ({ name, spelt, path, thing }) =>
          path.length === 1 && spelt !== 'id' && (name === `${thing}_${spelt}` || spelt === `${thing}_${name}`),
      ],
      [6, 'it counts that list', isCount],
      [
        6,
        'it is free-form, and comes back as text under a longer name',
        ({ name, spelt, path, attribute, schema }) =>
          path.length === 1 &&
          attribute.type.kind === 'dynamic' &&
          schema.type === 'string' &&
          spelt.endsWith(`_${name}`),
      ],
    ],
  },
  [
    -1,
    'it is a flag that comes back as text',
    (own) => own.attribute.type.kind === 'bool' && own.schema.type === 'string',
  ],
  [
    -20,
    'it has another type',
    (own) => !hasItsType(own) && !(isHeld(own) && isPrimitive(own.attribute.type) && own.schema.type === 'string'),
  ],
  [-20, 'it is never shown', ({ schema }) => schema.flag('writeOnly')],
];

const MAX_DEPTH = 3;

/** The properties below `above` that have a word of the name, which every clue needs. */
function placesIn(
  schema: Schema | undefined,
  above: JsonPath,
  name: string,
  subject: ReadSubject,
): [JsonPath, Schema][] {
  return [...(isStructured(schema) ? schema.flattened.properties : [])].flatMap(([key, own]): [JsonPath, Schema][] => {
    if (above.length === 0 && !subject.isOutput(key)) return [];
    const path = [...above, key];
    const word = snakeCase(key);
    const here: [JsonPath, Schema][] =
      squeezed(name).includes(squeezed(singular(word))) || word.includes(name) || inPast(name).includes(word)
        ? [[path, own]]
        : [];
    const isListed = own.type === 'array' && String([...path, 0]) === String(subject.content);
    const goesOn = path.length < 2 || (path.length < MAX_DEPTH && name.includes(word));
    if (isListed) return [...here, ...placesIn(own.items, [...path, 0], name, subject)];
    return goesOn ? [...here, ...placesIn(own, path, name, subject)] : here;
  });
}

/** Where a read has an argument that it lacks under its own name. */
export function readFromOf(attribute: Attribute, subject: ReadSubject): Proposal<JsonPath> | undefined {
  const name = snakeCase(attribute.key);
  const places = placesIn(subject.object, [], name, subject).map(([path, schema]) => {
    const place = {
      ...subject,
      attribute,
      name,
      path,
      schema,
      spelt: path.map((step) => snakeCase(String(step))).join('_'),
    };
    return { ...weigh(place, CLUES), path: isCount(place) ? [...path, COUNT_STEP] : path };
  });
  const found = soleHeaviest(places, attribute.forceNew ? SURE : ENOUGH);
  return (
    found && {
      value: found.path,
      claim: `${attribute.name} is read from "${found.path.join('.')}"`,
      evidence: found.evidence,
    }
  );
}
