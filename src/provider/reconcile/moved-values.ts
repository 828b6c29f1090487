import type { Attribute, ObjectType } from '../../model/index.ts';
import { type Diagnostic, warning } from '../diagnostic.ts';
import { type Fields, fieldOf, hasUnknown, isEqual, isFields, isNull, UNKNOWN, type Value } from '../values/value.ts';
import { isLocal, stepOf } from './attributes.ts';
import { type Memory, type Note, noteOn } from './memory.ts';

/** An update, with the object as the API had it on either side. */
export interface Observed {
  planned: Fields;
  note: Note;
  before: Fields;
  after: Fields;
}

function hasMoved(planned: Value | undefined, before: Value | undefined, after: Value | undefined): boolean {
  if (planned === UNKNOWN || isNull(after)) return false;
  if (!isFields(planned) || !hasUnknown(planned)) return !isEqual(before, after);
  return Object.keys(planned).some((name) => hasMoved(planned[name], fieldOf(before, name), fieldOf(after, name)));
}

/** The attributes that the plan kept and the write changed. */
export function movedAlone({ attributes }: ObjectType, { planned, note, before, after }: Observed): Attribute[] {
  return attributes.filter((attribute) => {
    const { name } = attribute;
    const own = noteOn(note, stepOf(attribute));
    const wasKept = !own?.set && !own?.reset && !own?.hidden && !isLocal(attribute) && name !== 'id';
    return wasKept && hasMoved(planned[name], before[name], after[name]);
  });
}

/** A computed value is tied to the arguments that moved it, so that other updates do not replace what uses it. */
export function withLessons(
  memory: Memory,
  moved: Attribute[],
  changed: string[],
): Pick<Memory, 'volatile' | 'movesWith'> {
  const volatile = new Set(memory.volatile);
  const movesWith = new Map(Object.entries(memory.movesWith ?? {}));
  for (const { name, mode } of moved) {
    if (mode === 'computed') movesWith.set(name, [...new Set([...(movesWith.get(name) ?? []), ...changed])]);
    else volatile.add(name);
  }
  return {
    volatile: volatile.size > 0 ? [...volatile] : undefined,
    movesWith: movesWith.size > 0 ? Object.fromEntries(movesWith) : undefined,
  };
}

/** The attributes that were seen to move in an update such as this one. */
export function expectedToMove({ volatile = [], movesWith = {} }: Memory, changed: string[]): string[] {
  const tied = Object.entries(movesWith).filter(([, causes]) => causes.some((name) => changed.includes(name)));
  return [...volatile, ...tied.map(([name]) => name)];
}

export function movedWarnings(moved: Attribute[]): Diagnostic[] {
  const names = moved.filter(({ mode }) => mode === 'computed').map(({ name }) => name);
  const detail = `The plan kept ${names.join(', ')}. Terraform allows no departure from the plan, so state shows the new value from the next run on: apply again to update what refers to it.`;
  return names.length > 0 ? [warning('The update changed a computed value', detail)] : [];
}
