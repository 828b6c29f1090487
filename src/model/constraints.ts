import type { ListType, NumberType, StringType } from './attribute.ts';
import { breaksPattern } from './pattern.ts';

function oneOf(values: (string | number)[]): string {
  const shown = values.slice(0, 30).map((value) => JSON.stringify(value));
  return `must be one of ${shown.join(', ')}${values.length > 30 ? `, or ${values.length - 30} more` : ''}`;
}

/** What is wrong with a value, as the end of a sentence that never quotes the value. */
export function stringViolation(type: StringType, value: string): string | undefined {
  if (type.enum && !type.enum.includes(value)) return oneOf(type.enum);
  const length = type.minLength === undefined && type.maxLength === undefined ? 0 : [...value].length;
  if (length < (type.minLength ?? 0)) return `must have at least ${type.minLength} characters`;
  if (length > (type.maxLength ?? Infinity)) return `must have at most ${type.maxLength} characters`;
  return type.pattern && breaksPattern(type.pattern, value) ? `must match ${type.pattern}` : undefined;
}

export function numberViolation(type: NumberType, value: number): string | undefined {
  if (type.integer && Number.isFinite(value) && !Number.isInteger(value)) return 'must be a whole number';
  if (type.enum && !type.enum.includes(value)) return oneOf(type.enum);
  if (value < (type.minimum ?? -Infinity)) return `must be at least ${type.minimum}`;
  if (value > (type.maximum ?? Infinity)) return `must be at most ${type.maximum}`;
  // Past 2^53 a double cannot tell a value from its bound, so the API is left to judge.
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return undefined;
  if (value <= (type.exclusiveMinimum ?? -Infinity)) return `must be above ${type.exclusiveMinimum}`;
  if (value >= (type.exclusiveMaximum ?? Infinity)) return `must be below ${type.exclusiveMaximum}`;
  const steps = type.multipleOf ? value / type.multipleOf : 0;
  const isMultiple = Math.abs(steps - Math.round(steps)) <= Math.max(1e-9, Math.abs(steps) * 4 * Number.EPSILON);
  return isMultiple ? undefined : `must be a multiple of ${type.multipleOf}`;
}

export function lengthViolation(type: ListType, length: number): string | undefined {
  if (length < (type.minItems ?? 0)) return `must have at least ${type.minItems} items`;
  return length > (type.maxItems ?? Infinity) ? `must have at most ${type.maxItems} items` : undefined;
}
