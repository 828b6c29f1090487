import type { Json } from '../../model/index.ts';
import type { ApiParameter } from '../../spec/api.ts';
import { asTexts } from '../../spec/raw.ts';
import type { Schema } from '../../spec/schema.ts';

/** What a required parameter is sent as when nothing sets it. */
export function constantOf({ required, schema }: ApiParameter): string | undefined {
  const { values } = schema;
  return required
    ? asTexts(values?.length === 1 ? values[0] : schema.get('default')).join(',') || undefined
    : undefined;
}

/** The value of a required property that no argument fills. A flag that is off asks for nothing more than the change. */
export function constantFor(schema: Schema): Json | undefined {
  const value = schema.get('default') ?? (schema.values?.length === 1 ? schema.values[0] : undefined);
  const isPlain = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  return isPlain ? value : schema.type === 'boolean' ? false : undefined;
}
