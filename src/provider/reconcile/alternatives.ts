import { type Alternative, type ObjectType, objectOf } from '../../model/index.ts';
import { type Fields, fieldOf, isBlank, isNull, isScalar, UNKNOWN, type Value } from '../values/value.ts';
import { stepOf } from './attributes.ts';
import { type Note, noteOn, withChildren } from './memory.ts';

/** The ways that an object's tag leaves open. A value that has no way of its own is not checked. */
function openTo({ alternatives = [] }: ObjectType, fields: Value | undefined): Alternative[] {
  return alternatives.filter(({ tag }) => {
    const value = tag && fieldOf(fields, tag.attribute);
    return !tag || (isScalar(value) && String(value) === tag.value);
  });
}

const listed = (names: string[]): string => new Intl.ListFormat('en').format(names);

function describe({ needs, excludes }: Alternative, isSet: (name: string) => boolean): string {
  const surplus = excludes.filter(isSet);
  return [needs.length > 0 && `set ${listed(needs)}`, surplus.length > 0 && `leave out ${listed(surplus)}`]
    .filter(Boolean)
    .join(', and ');
}

/** What to do about arguments that fit none of an object's alternatives, as a sentence. Undefined when one fits. */
export function misfit(type: ObjectType, config: Fields): string | undefined {
  const isGiven = (name: string): boolean => !isNull(config[name]) || !isNull(config[`${name}_wo`]);
  const isSet = (name: string): boolean => config[name] !== UNKNOWN && !isBlank(config[name]);
  const open = openTo(type, config);
  if (open.length === 0 || open.some(({ needs, excludes }) => needs.every(isGiven) && !excludes.some(isSet)))
    return undefined;
  const [{ tag } = {}] = open;
  const ways = [...new Set(open.map((way) => describe(way, isSet)))];
  if (tag) return `With ${tag.attribute} = ${JSON.stringify(tag.value)}, ${ways.join('; or ')}.`;
  return `Either ${ways.join('; or ')}.`;
}

/** The arguments that do not go with those that the user set, so that the API's own values for them are not sent back. */
export function excludedBy(type: ObjectType, planned: Value | undefined, note: Note | undefined): string[] {
  if (!type.alternatives) return [];
  const set = type.attributes.filter((attribute) => noteOn(note, stepOf(attribute))?.set).map(({ name }) => name);
  const [first, ...rest] = openTo(type, planned).filter(({ excludes }) => !excludes.some((name) => set.includes(name)));
  return first?.excludes.filter((name) => rest.every(({ excludes }) => excludes.includes(name))) ?? [];
}

/** Notes that were written while the object had variants, with what they say of its arguments. */
export function withMergedNotes(type: ObjectType, note: Note | undefined): Note | undefined {
  if (!note?.children) return note;
  const lifted = (type.alternatives ?? []).flatMap(({ variant, tag }): [string, Note | undefined][] => {
    const inside = noteOn(note, `(${variant})`);
    const chooser = inside && type.attributes.find(({ name }) => name === tag?.attribute);
    return [
      ...Object.entries(inside?.children ?? {}),
      ...(chooser ? [[chooser.key, { set: true }] as [string, Note]] : []),
    ];
  });
  const children = [...Object.entries(note.children), ...lifted].map(([step, own]): [string, Note | undefined] => {
    const attribute = type.attributes.find((other) => stepOf(other) === step);
    const inner = attribute && objectOf(attribute.type);
    if (!inner || !own || attribute.type.kind === 'object') return [step, inner ? withMergedNotes(inner, own) : own];
    const items = Object.entries(own.children ?? {});
    return [
      step,
      withChildren(
        own,
        items.map(([at, item]) => [at, withMergedNotes(inner, item)]),
      ),
    ];
  });
  return withChildren(note, children);
}
