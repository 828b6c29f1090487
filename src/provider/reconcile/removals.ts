import type { Attribute, ObjectType } from '../../model/index.ts';
import { isFreeForm } from '../values/free-form.ts';
import { toApi } from '../values/to-api.ts';
import { type AttributePath, entriesOf, fieldOf, isFields, isNull, type Value, valueAt } from '../values/value.ts';
import { stepOf } from './attributes.ts';
import { type Note, noteOn } from './memory.ts';

interface Place {
  names: string[];
  /** Its place in the request. */
  keys: string[];
}

interface Argument extends Place {
  attribute: Attribute;
}

/** An argument that was removed from the configuration and has no default to go back to. */
export type Reset = Argument;

/** A key that was removed from a map or a free-form value. */
export interface RemovedKey {
  path: AttributePath;
  keys: string[];
}

/** Only those outside collections: a collection is always sent whole. */
function notedArguments(type: ObjectType, note: Note | undefined, above: Place): [Argument, Note][] {
  return type.attributes.flatMap((attribute): [Argument, Note][] => {
    const own = noteOn(note, stepOf(attribute));
    const { name, key, role, only = 'update' } = attribute;
    if (!own || only !== 'update' || (role !== undefined && role !== 'variant')) return [];
    const place = { names: [...above.names, name], keys: role === 'variant' ? above.keys : [...above.keys, key] };
    if (own.set && attribute.type.kind === 'object') return notedArguments(attribute.type, own, place);
    return role === undefined ? [[{ attribute, ...place }, own]] : [];
  });
}

const ROOT: Place = { names: [], keys: [] };

export function resetsOf(type: ObjectType, note: Note): Reset[] {
  return notedArguments(type, note, ROOT)
    .filter(([{ attribute }, own]) => own.reset && attribute.default === undefined)
    .map(([argument]) => argument);
}

export function removedKeysOf(type: ObjectType, note: Note, prior: Value, planned: Value): RemovedKey[] {
  return notedArguments(type, note, ROOT).flatMap(([{ attribute, names, keys }, own]) => {
    if (!own.set || (attribute.type.kind !== 'map' && !isFreeForm(attribute.type))) return [];
    const [before, after] = [prior, planned].map((state) => toApi(attribute.type, valueAt(state, names), 'update'));
    return missingKeys(before, after, isFreeForm(attribute.type)).map((steps) => ({
      path: [...names, ...steps.map((key) => ({ key }))],
      keys: [...keys, ...steps],
    }));
  });
}

function missingKeys(before: Value | undefined, after: Value | undefined, atAnyDepth: boolean): string[][] {
  if (!isFields(before) || !isFields(after)) return [];
  return entriesOf(before).flatMap(([key, value]) => {
    if (fieldOf(after, key) === undefined) return isNull(value) ? [] : [[key]];
    return atAnyDepth ? missingKeys(value, after[key], true).map((steps) => [key, ...steps]) : [];
  });
}
