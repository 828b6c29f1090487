import type { ValueType } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { singular, snakeCase } from '../names.ts';
import {
  ABOUT_NAME,
  CONTENT_NAME,
  FORM_OF_SECRET,
  GIVEN_ONCE,
  KEY_HOLDER,
  MAYBE_SECRET_NAME,
  OPEN_NAME,
  OPEN_SUBJECT,
  OTHER_SECRET_NAME,
  SECRET_ADVICE,
  SECRET_EXAMPLE,
  SECRET_HOLDER,
  SECRET_NAME,
  SECRET_NUMBER,
  SECRET_SUBJECT,
} from '../vocabulary.ts';

export interface Described {
  /** As the API spells it. */
  key: string;
  /** What the object that has it is called. */
  owner?: string;
  descriptions: (string | undefined)[];
}

function hasSecretName(name: string): boolean {
  return [name, name.replace(FORM_OF_SECRET, '')].some(
    (stem) => (SECRET_NAME.test(stem) || OTHER_SECRET_NAME.test(stem)) && !OPEN_NAME.test(stem),
  );
}

/** The `value` of a secret is one, and so are the `key` and the `value` of an API key. */
export function holderKindOf(owner: string): 'key' | 'secret' | 'other' {
  const name = singular(snakeCase(owner));
  if (OPEN_NAME.test(name)) return 'other';
  return KEY_HOLDER.test(name) ? 'key' : SECRET_HOLDER.test(name) ? 'secret' : 'other';
}

/** Whether any reader would take a piece of text for a secret, by its name or its description. */
export function readsAsSecret({ key, owner = '', descriptions }: Described): boolean {
  const name = snakeCase(key);
  const says = (pattern: RegExp): boolean =>
    descriptions.some((text) => text && pattern.test(text.slice(0, 1000).trim()));
  if (hasSecretName(name)) return !says(OPEN_SUBJECT) || says(SECRET_ADVICE);
  if (ABOUT_NAME.test(name) || OPEN_NAME.test(name)) return false;
  if (says(SECRET_ADVICE)) return true;
  if (says(OPEN_SUBJECT)) return false;
  const kind = holderKindOf(owner);
  const isHeld = (CONTENT_NAME.test(name) && kind !== 'other') || (name === 'key' && kind === 'key');
  return isHeld || says(SECRET_SUBJECT) || (MAYBE_SECRET_NAME.test(name) && says(GIVEN_ONCE));
}

/** An example that is a private key, or a URL with a password in it. */
function showsSecret(schema: Schema | undefined): boolean {
  return SECRET_EXAMPLE.test(schema?.text('example')?.slice(0, 200) ?? '');
}

export function isMarkedSecret(schema: Schema | undefined): boolean {
  return schema?.flag('writeOnly') === true || schema?.text('format') === 'password';
}

/**
 * Whether a value of this type is a secret, or holds one that Terraform cannot hide by itself.
 * An object is none: each of its members is judged.
 */
export function holdsSecret(described: Described, type: ValueType, schema: Schema | undefined): boolean {
  const asOne = { ...described, key: singular(snakeCase(described.key)) };
  switch (type.kind) {
    case 'string':
      return (
        !schema?.values &&
        !/^date|^time$|^duration$/.test(type.format ?? '') &&
        (readsAsSecret(described) || showsSecret(schema))
      );
    case 'number':
      return SECRET_NUMBER.test(snakeCase(described.key)) && !schema?.values;
    case 'list':
      // A list called `secrets` names them, where a map holds them.
      return !/^(secret|credential)$/.test(asOne.key) && holdsSecret(asOne, type.element, schema?.items);
    case 'map':
      return holdsSecret(asOne, type.element, schema?.additional);
    case 'dynamic':
    case 'json':
      return readsAsSecret(asOne) || describesSecret(schema);
    default:
      return false;
  }
}

/** Large APIs join all their schemas into one graph, of which an answer holds only what is near. */
const MAX_VISITS = 200;
const verdicts = new WeakMap<Schema, boolean>();

/** Whether a schema that became free-form has a secret among its properties, nearest first. */
function describesSecret(root: Schema | undefined): boolean {
  if (!root) return false;
  const verdict = verdicts.get(root) ?? searchForSecret(root);
  verdicts.set(root, verdict);
  return verdict;
}

function searchForSecret(root: Schema): boolean {
  const reached = new Set([root]);
  for (const schema of reached) {
    const { properties } = schema.flattened;
    for (const [key, property] of properties) {
      const described = { key, descriptions: [property.text('description')] };
      if (property.type === 'string' && holdsSecret(described, { kind: 'string' }, property)) return true;
    }
    for (const inner of [schema.items, schema.additional, ...properties.values()])
      if (inner && inner.type !== 'string' && reached.size < MAX_VISITS) reached.add(inner);
  }
  return false;
}
