import type { Attribute, JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { snakeCase } from '../names.ts';
import { schemaAt } from '../operations/envelope.ts';

const SETTINGS = /^(meta(data)?|settings|config(uration)?|properties|attributes|options|spec)$/i;

/** Where a read has an argument that it lacks under its own name, if just one place is plainly that. */
export function readFromOf(
  { key, type }: Attribute,
  object: Schema | undefined,
  isOutput: (key: string) => boolean,
): JsonPath | undefined {
  const name = snakeCase(key);
  const kinds: Partial<Record<string, string>> = {
    string: 'string',
    integer: 'number',
    number: 'number',
    boolean: 'bool',
  };
  const places = [...(object?.flattened.properties ?? [])].flatMap(([own, schema]): JsonPath[] => {
    const other = snakeCase(own);
    if (!isOutput(own)) return [];
    if ([`is_${name}`, `${name}_slug`].includes(other) || name === `is_${other}`) return [[own]];
    if (name === `${other}_id`) return [[own, 'id']];
    return SETTINGS.test(own) && schema.properties.has(key) ? [[own, key]] : [];
  });
  const [only, second] = places.filter((path) => kinds[schemaAt(object, path)?.type ?? ''] === type.kind);
  return second ? undefined : only;
}
