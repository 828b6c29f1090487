import type { Attribute, ValueType } from '../../model/index.ts';
import { entriesOf, fieldOf, isFields, isNull, type Value } from '../values/value.ts';
import { stepOf } from './attributes.ts';
import { digest, pairByIdentity } from './likeness.ts';
import { abbreviates, looksMasked, maybeSecret } from './masked-secrets.ts';
import { withChildren } from './memory.ts';
import type { Noted } from './planned-value.ts';

/**
 * The API's value for an attribute that was unknown. `answer` is from the read after the write. What only `echo`, the
 * write's own answer, held is kept, and noted.
 */
export function filled(attribute: Attribute, answer: Value | undefined, echo: Value | undefined): Noted {
  const parts = filledParts(attribute.type, answer, echo);
  if (parts) return parts;
  const isWithheld =
    answer === undefined ||
    (looksMasked(answer) && !looksMasked(echo)) ||
    (maybeSecret(attribute) && answer === null) ||
    ((maybeSecret(attribute) || /…|\.{3}/.test(typeof answer === 'string' ? answer : '')) && abbreviates(answer, echo));
  return isWithheld && echo !== undefined && !isNull(echo)
    ? { value: echo, note: { answer: digest(answer) } }
    : { value: answer ?? null, note: {} };
}

/** Undefined for a value that has no objects to look into. */
function filledParts(type: ValueType, answer: Value | undefined, echo: Value | undefined): Noted | undefined {
  if (type.kind === 'list' && type.element.kind === 'object' && Array.isArray(answer) && Array.isArray(echo)) {
    const items = pairByIdentity(answer, echo).map((right, left) =>
      member(type.element, answer[left], echo[right ?? -1]),
    );
    return {
      value: items.map(({ value }) => value),
      note: withChildren(
        {},
        items.map(({ note }, index) => [index, note]),
      ),
    };
  }
  if (!isFields(answer) || !isFields(echo) || (type.kind !== 'object' && type.kind !== 'map')) return undefined;
  const parts =
    type.kind === 'object'
      ? type.attributes.map((child) => ({
          name: child.name,
          step: stepOf(child),
          ...filled(child, fieldOf(answer, child.name), fieldOf(echo, child.name)),
        }))
      : entriesOf(answer).map(([name, value]) => ({
          name,
          step: name,
          ...member(type.element, value, fieldOf(echo, name)),
        }));
  return {
    value: Object.fromEntries(parts.map(({ name, value }) => [name, value])),
    note: withChildren(
      {},
      parts.map(({ step, note }) => [step, note]),
    ),
  };
}

function member(type: ValueType, answer: Value | undefined, echo: Value | undefined): Noted {
  return filledParts(type, answer, echo) ?? { value: answer ?? null, note: {} };
}
