import { type Attribute, isPrimitive, type ValueType } from '../../model/index.ts';
import { FIXED, MOVES_ON_WRITE, REPORTS, SET_ONCE } from '../vocabulary.ts';

/** Whether an update's plan should leave a value that the user did not set unknown, going by its name. */
export function isVolatile(
  { name, type }: Pick<Attribute, 'name' | 'type'>,
  isComputed: boolean,
  keepsComputed: boolean,
): boolean {
  if (!isComputed) return isPrimitive(type) && MOVES_ON_WRITE.test(name);
  if (keepsComputed && FIXED.test(name)) return false;
  if (MOVES_ON_WRITE.test(name)) return true;
  if (SET_ONCE.test(name)) return false;
  // An object called `status` may well hold an address, so its members are judged one by one.
  return !keepsComputed || (type.kind !== 'object' && REPORTS.test(name));
}

/** Nothing moves inside a value that does not, unless the config says so. */
export function steadied(type: ValueType, isSaidToMove: (keys: string[]) => boolean, above: string[] = []): ValueType {
  if (type.kind !== 'object') return type;
  const attributes = type.attributes.map(({ volatile, ...member }): Attribute => {
    const keys = [...above, member.key];
    const steady = { ...member, type: steadied(member.type, isSaidToMove, keys) };
    return volatile && isSaidToMove(keys) ? { ...steady, volatile } : steady;
  });
  return { ...type, attributes };
}
