import type { JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';

/** The part of a message that holds its content. */
export interface Unwrapped {
  schema?: Schema;
  envelope: JsonPath;
}

export function parsePropertyPath(text: string): JsonPath {
  return text === '' ? [] : text.split('.').map((step) => (step === '0' ? 0 : step));
}

/** The schema at a path, or undefined when the spec does not describe it. */
export function schemaAt(schema: Schema | undefined, path: JsonPath): Schema | undefined {
  return path.reduce<Schema | undefined>(
    (at, step) => (step === 0 ? at?.items : at?.flattened.properties.get(String(step))),
    schema,
  );
}

/** Whether a request has a property for the user to set at a path. */
export function takesAt(request: Schema | undefined, path: JsonPath): boolean {
  return path.every((_, index) => schemaAt(request, path.slice(0, index + 1))?.flag('readOnly') === false);
}

export function isStructured(schema: Schema | undefined): schema is Schema {
  return schema !== undefined && schema.type !== 'array' && schema.flattened.properties.size > 0;
}

export function keysOf(schema: Schema | undefined): string[] {
  return schema && schema.type !== 'array' ? [...schema.flattened.properties.keys()] : [];
}

/** Whether a value of this schema can be an id. */
export function isScalar({ type, variants }: Schema): boolean {
  return type === undefined
    ? variants?.options.some((option) => option.schema.properties.size > 0) !== true
    : type !== 'object' && type !== 'array' && type !== 'boolean';
}
