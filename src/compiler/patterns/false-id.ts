import type { Schema } from '../../spec/schema.ts';
import { singular, snakeCase } from '../names.ts';
import { ID_WORD } from '../vocabulary.ts';
import { isMarkedSecret, readsAsSecret } from './secret.ts';

const QUALIFIED = new RegExp(`^(.+)_(${ID_WORD})$`);
/** Qualifiers that say what kind of name an object has, not whose name it is. */
const OWN_QUALIFIER =
  /^(entity|reference|unique|short|full|internal|external|public|custom|url|display|friendly|system|logical)$/;

/** Whether an argument picks out another thing than `thing`, as `category_slug` does on a doc. */
export function refersElsewhere(key: string, thing: string, sent: Schema | undefined): boolean {
  const qualifier = QUALIFIED.exec(snakeCase(key))?.[1];
  if (qualifier === undefined || sent?.flattened.properties.get(key)?.flag('readOnly') !== false) return false;
  const [own, other] = [thing, singular(qualifier)].map((name) => name.replaceAll('_', '')) as [string, string];
  // A branch protection may well be known by its branch's name, where a project member is not by its project's id.
  const isNamedAfter = own.startsWith(other) && !/id$/i.test(key);
  const isOwn = own.endsWith(other) || (other.endsWith(own) && !/^(parent|source|target|default|base)/.test(other));
  return !isOwn && !isNamedAfter && !OWN_QUALIFIER.test(qualifier);
}

export function isSecretProperty(key: string, thing: string, schemas: Schema[]): boolean {
  const descriptions = schemas.map((schema) => schema.text('description'));
  return schemas.some(isMarkedSecret) || readsAsSecret({ key, owner: thing, descriptions });
}
