import type { Attribute, Gone, Identifier, ObjectType, Operation } from '../../../model/index.ts';
import { type Content, mayBeVerdict } from '../../api/verdict.ts';
import { entriesOf, fieldOf, isBlank, isEqual, isFields, isScalar, type Value, valueAt } from '../../values/value.ts';

/** How to find one object, of a resource or of a data source. */
export interface Lookup {
  read: Operation;
  type: ObjectType;
  identifier?: Identifier;
  gone?: Gone;
  /** An empty answer or a deletion mark may show that it is gone. A data source shows a marked object as it is. */
  infersGone?: boolean;
}

export function idIn(json: Value | undefined, path: Identifier['path']): string | undefined {
  const id = path && valueAt(json, path);
  return isScalar(id) && id !== '' && typeof id !== 'boolean' ? String(id) : undefined;
}

/** The object in an answer. One that comes without the envelope that the spec promised is taken as it is. */
export function unwrap({ envelope = [] }: Operation, json: Value | undefined): Value | undefined {
  return (
    valueAt(json, envelope) ?? (isFields(json) && fieldOf(json, String(envelope[0])) === undefined ? json : undefined)
  );
}

function returnedBy({ attributes }: ObjectType): Attribute[] {
  return attributes.filter(({ role, unreturned }) => role !== 'parameter' && role !== 'timeouts' && !unreturned);
}

function takesAnyAnswer(returned: Attribute[]): boolean {
  return returned.length === 0 || returned.some(({ role }) => role === 'body');
}

function keysOf(attributes: Attribute[]): string[] {
  return attributes.flatMap(({ key, role, type }) =>
    role === 'variant' && type.kind === 'object' ? keysOf(type.attributes) : key,
  );
}

/** Whether an answer holds the object. `sent` is what the call sent, which an answer may repeat. */
export function objectContent(
  { type, identifier }: Lookup,
  operation: Operation,
  json: Value | undefined,
  sent?: Value,
): Content {
  const object = unwrap(operation, json);
  if (object !== json) return { form: isBlank(object) ? 'none' : 'wrapped' };
  const returned = returnedBy(type);
  if (operation.method === 'GET' && takesAnyAnswer(returned)) return { form: 'bare' };
  const keys = new Set(keysOf(returned));
  const members = isFields(json) ? entriesOf(json) : [];
  const isOwn = (key: string): boolean =>
    keys.has(key) || (fieldOf(sent, key) !== undefined && isEqual(fieldOf(sent, key), fieldOf(json, key)));
  const holdsIt =
    members.some(([key, value]) => isOwn(key) && !mayBeVerdict(key) && !isBlank(value)) ||
    (idIn(json, identifier?.path) !== undefined && !mayBeVerdict(String(identifier?.path))) ||
    ((identifier?.path === undefined || idIn(json, identifier.path) !== undefined) &&
      members.filter(([key]) => isOwn(key)).length * 2 > members.length);
  return { form: holdsIt ? 'bare' : 'none', isOwn };
}

/** Tells the object from another page that came with a 200. */
export function resembles({ type, identifier, gone }: Lookup, json: Value): boolean {
  if (json === null) return false;
  const returned = returnedBy(type);
  if (takesAnyAnswer(returned)) return true;
  if (!isFields(json)) return false;
  if (Object.keys(json).length === 0)
    return identifier?.path === undefined || (gone?.value !== undefined && gone.value.equals === undefined);
  const known = returned.filter(({ key, role }) => role === 'variant' || fieldOf(json, key) !== undefined);
  const speaksOfError = ['error', 'errors'].some(
    (key) => !isBlank(fieldOf(json, key)) && !returned.some((attribute) => attribute.key === key),
  );
  return known.length > 0 && !(speaksOfError && idIn(json, identifier?.path) === undefined);
}
