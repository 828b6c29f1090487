import { type Attribute, changedAside, type Operation, objectOf } from '../../model/index.ts';
import type { Subject } from '../subject.ts';
import { stepOf } from './attributes.ts';
import { type Note, noteOn } from './memory.ts';

/** Whether a set argument, or a part of it, can only be sent in an update's body. */
function holdsUpdateOnly({ only, type }: Attribute, note: Note | undefined): boolean {
  if (!note?.set && !note?.hidden) return false;
  const members = type.kind === 'object' ? [note] : Object.values(note.children ?? {});
  const children = objectOf(type)?.attributes ?? [];
  return (
    only === 'update' ||
    only === 'aside' ||
    members.some((member) => children.some((child) => holdsUpdateOnly(child, noteOn(member, stepOf(child)))))
  );
}

/** The arguments that create could not send. */
export function lateArguments({ resource, type }: Subject, note: Note): string[] {
  const { create: creating, update } = resource.operations;
  const takes = (operation: Operation | undefined, name: string): boolean =>
    operation?.parameters?.some(({ attribute }) => attribute === name) === true;
  const versionHolder = update?.parameters?.find(({ name }) => name === update.version?.name)?.attribute;
  const aside = changedAside(resource.steps);
  const late = type.attributes.filter((attribute) => {
    const { name, role, only, mode } = attribute;
    // These say how to update, and are no reason to.
    if (name === update?.mask?.attribute || name === versionHolder) return false;
    const own = noteOn(note, stepOf(attribute));
    const isInLateQuery =
      (role === 'parameter' || only === 'query') &&
      mode === 'optional' &&
      takes(update, name) &&
      !takes(creating, name);
    return isInLateQuery ? own?.set : (update || aside.includes(name)) && holdsUpdateOnly(attribute, own);
  });
  return late.map(({ name }) => name);
}
