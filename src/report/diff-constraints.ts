import type { NumberType, StringType, ValueType } from '../model/index.ts';

/** Whether `a` may refuse a value that `b` takes. */
export function isNarrower(a: ValueType, b: ValueType): boolean {
  if (a.kind === 'number' && b.kind === 'number') return isNarrowerNumber(a, b);
  if (a.kind === 'string' && b.kind === 'string') return isNarrowerString(a, b);
  if (a.kind === 'map' && b.kind === 'map') return isNarrower(a.element, b.element);
  if (a.kind !== 'list' || b.kind !== 'list') return false;
  return (
    (a.minItems ?? 0) > (b.minItems ?? 0) ||
    (a.maxItems ?? Infinity) < (b.maxItems ?? Infinity) ||
    (a.unique === true && !b.unique) ||
    isNarrower(a.element, b.element)
  );
}

function isNarrowerString(a: StringType, b: StringType): boolean {
  if (a.enum) return !b.enum || b.enum.some((value) => !a.enum?.includes(value));
  const lengths = b.enum?.map((value) => [...value].length) ?? [b.minLength ?? 0, b.maxLength ?? Infinity];
  return (
    lengths.some((length) => length < (a.minLength ?? 0) || length > (a.maxLength ?? Infinity)) ||
    (a.pattern !== undefined && a.pattern !== b.pattern)
  );
}

function isNarrowerNumber(a: NumberType, b: NumberType): boolean {
  if (a.enum) return !b.enum || b.enum.some((value) => !a.enum?.includes(value));
  if (b.enum)
    return b.enum.some((value) =>
      isNarrowerNumber(a, { kind: 'number', minimum: value, maximum: value, multipleOf: value }),
    );
  const step = b.multipleOf ?? (b.integer ? 1 : undefined);
  const misses = (unit: number | undefined): boolean =>
    unit !== undefined && (step === undefined || !Number.isInteger(step / unit));
  return isTighter(a, b, 1) || isTighter(a, b, -1) || misses(a.multipleOf) || misses(a.integer && 1);
}

/** `side` is 1 for the lower bound, and -1 for the upper, which is the lower one mirrored. */
function isTighter(a: NumberType, b: NumberType, side: 1 | -1): boolean {
  const boundOf = (type: NumberType): { at: number; isOpen: boolean } => {
    const written = side === 1 ? [type.minimum, type.exclusiveMinimum] : [type.maximum, type.exclusiveMaximum];
    const [closed = -Infinity, open = -Infinity] = written.map((bound) => (bound === undefined ? bound : bound * side));
    if (type.integer) return { at: Math.max(Math.ceil(closed), Math.floor(open) + 1), isOpen: false };
    return { at: Math.max(closed, open), isOpen: open >= closed && open !== -Infinity };
  };
  const [own, other] = [boundOf(a), boundOf(b)];
  return own.at > other.at || (own.at === other.at && own.isOpen && !other.isOpen);
}
