import type { Attribute, ObjectType, ValueType } from '../../model/index.ts';
import { toFreeForm } from '../values/free-form.ts';
import { childrenOf, type Fields, fieldOf, isBlank, isFields, isNull, mapFields, type Value } from '../values/value.ts';
import { defaultOf, isLocal, stepOf } from './attributes.ts';
import { digest, meansTheSame } from './likeness.ts';
import { isMaskOf } from './masked-secrets.ts';
import { type Note, withChildren } from './memory.ts';
import { violation } from './violation.ts';

/** An answer as the state of a newly imported object, from which Terraform can generate a valid configuration. */
export function importedState(type: ObjectType, answer: Value | undefined): Fields {
  return Object.fromEntries(
    type.attributes
      .filter((attribute) => !isLocal(attribute))
      .map((attribute) => [attribute.name, importedAttribute(attribute, fieldOf(answer, attribute.name))]),
  );
}

function importedAttribute(attribute: Attribute, answer: Value | undefined): Value {
  const { type, mode } = attribute;
  if (mode === 'computed') return answer ?? null;
  // APIs leave out what is empty, and Terraform would refuse a required argument that is null.
  if (answer === undefined || isNull(answer)) return mode === 'required' ? emptyValue(type) : null;
  const isUnusable = attribute.unreturned || isMaskOf(attribute, answer) || violation(type, answer) !== undefined;
  return isUnusable && mode === 'optional' ? null : importedValue(type, answer);
}

function importedValue(type: ValueType, answer: Value): Value {
  if (type.kind === 'list' && Array.isArray(answer)) return answer.map((item) => importedValue(type.element, item));
  if (type.kind === 'map' && isFields(answer)) return mapFields(answer, (item) => importedValue(type.element, item));
  return type.kind === 'object' && isFields(answer) ? importedState(type, answer) : answer;
}

export function emptyValue(type: ValueType): Value {
  switch (type.kind) {
    case 'string':
      return '';
    case 'number':
      return 0;
    case 'bool':
      return false;
    case 'list':
      return [];
    case 'map':
      return {};
    case 'object':
      return importedState(type, {});
    default:
      return toFreeForm(type, type.shape === 'array' ? [] : type.shape === 'scalar' ? '' : {}) ?? null;
  }
}

/**
 * Notes for state that dikhan's provider wrote. There, an optional argument with a value was always one that the
 * configuration set, unless the spec marked it as computed or gave it as the default.
 */
export function inferNotes(type: ObjectType, state: Value | undefined, answer: Value | undefined): Note {
  const notes = type.attributes.map((attribute): [string, Note] => {
    const { name, mode, serverDefault, type: own } = attribute;
    const [value, answered] = [fieldOf(state, name), fieldOf(answer, name)];
    const isDefault = meansTheSame(own, value, defaultOf(attribute));
    const isSet =
      mode === 'required' || (mode === 'optional' && !serverDefault && !isDefault && !isBlank(value) && name !== 'id');
    // That provider kept whatever the API left out.
    const omitted = answered === undefined && !isNull(value) ? { answer: digest(undefined) } : {};
    return [stepOf(attribute), isSet ? { ...inferInside(own, value, answered), ...omitted, set: true } : omitted];
  });
  return withChildren({}, notes);
}

function inferInside(type: ValueType, value: Value | undefined, answer: Value | undefined): Note {
  if (type.kind === 'object') return inferNotes(type, value, answer);
  if (type.kind !== 'list') return {};
  const answers = childrenOf(answer);
  return withChildren(
    {},
    childrenOf(value).map((item, index) => [index, inferInside(type.element, item, answers[index])]),
  );
}
