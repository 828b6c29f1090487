import { lengthViolation, numberViolation, stringViolation, type ValueType } from '../../model/index.ts';
import { contentOf, isFreeForm } from '../values/free-form.ts';
import { BigNumber, hasUnknown, isFields, isNumber, isScalar, UNKNOWN, type Value } from '../values/value.ts';
import { canonical } from './likeness.ts';

/** How a value breaks its type's constraints, as the end of a sentence. */
export function violation(type: ValueType, value: Value): string | undefined {
  if (type.kind === 'string' && typeof value === 'string') return stringViolation(type, value);
  if (type.kind === 'number' && isNumber(value)) {
    const hasFraction = value instanceof BigNumber && value.text.includes('.');
    return type.integer && hasFraction ? 'must be a whole number' : numberViolation(type, Number(String(value)));
  }
  if (type.kind === 'list' && Array.isArray(value)) {
    const known = type.unique ? value.filter((item) => !hasUnknown(item)) : [];
    return new Set(known.map((item) => canonical(item))).size < known.length
      ? 'must not hold the same item twice'
      : lengthViolation(type, value.length);
  }
  if (!isFreeForm(type)) return undefined;
  const content = contentOf(type, value);
  if (content === UNKNOWN || content === null) return undefined;
  const written = type.kind === 'json' ? ', written with jsonencode' : '';
  if (type.shape === 'object' && !isFields(content)) return `must be an object${written}`;
  if (type.shape === 'array' && !Array.isArray(content)) return `must be a list${written}`;
  return type.shape === 'scalar' && !isScalar(content) ? 'must be a string, a number or a bool' : undefined;
}
