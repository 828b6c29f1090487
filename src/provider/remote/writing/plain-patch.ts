import { changedAside, isPrimitive } from '../../../model/index.ts';
import { stepOf } from '../../reconcile/attributes.ts';
import { noteOn } from '../../reconcile/memory.ts';
import { toApi } from '../../values/to-api.ts';
import { isScalar, type Value, withValueAt } from '../../values/value.ts';
import type { Run } from '../run.ts';

/**
 * For a PATCH that only sets plain values and carries nothing of the API's own, the object as state has it: all that a
 * read before it would be used for. Undefined for any other update.
 */
export function assumedBefore({ remote, intent }: Run): Value | undefined {
  const { resource, type } = remote.subject;
  const { operations, steps, identifier } = resource;
  const { update, read } = operations;
  const { planned, prior, changed, note } = intent;
  if (!prior || !resource.sparesReads || remote.session.settings.alwaysReadsBack) return undefined;
  const isPlain =
    update?.method === 'PATCH' &&
    update.pathAttributes.includes('id') &&
    (update.body?.encoding === 'json' || update.body?.encoding === 'merge-patch') &&
    !(update.version || update.mask || update.body.alwaysSent || type.union || type.alternatives) &&
    steps.update.every(({ kind }) => kind !== 'idle' && kind !== 'part') &&
    !type.attributes.some(({ requiredOnUpdate, name }) => requiredOnUpdate && !changed.includes(name));
  const elsewhere = [...changedAside(steps), ...read.pathAttributes, identifier?.attribute];
  const attributes = type.attributes.filter(({ name }) => changed.includes(name));
  const setsValues = attributes.every((attribute) => {
    const { name, role, type: own, sensitive } = attribute;
    const isSet = noteOn(note, stepOf(attribute))?.set && isScalar(planned[name]);
    return isSet && !role && !sensitive && isPrimitive(own) && !elsewhere.includes(name);
  });
  // With an id that may move, or that mirrors a value which changes, the object has to be followed.
  if (!isPlain || !setsValues || !isScalar(planned.id) || !identifier?.path) return undefined;
  const shown = attributes.filter(({ unreturned }) => !unreturned);
  const held = shown.map(({ key, name, type: own }) => [key, toApi(own, prior[name], 'update') ?? null]);
  return withValueAt(Object.fromEntries(held), identifier.path.map(String), remote.address.id ?? null);
}
