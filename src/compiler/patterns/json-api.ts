import type { JsonPath, RequestBody } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { compact } from '../compact.ts';

interface Body {
  mediaType: string;
  envelope: JsonPath;
  schema?: Schema;
}

/** JSON:API wants `type` in every request, and `id` in each update, whatever a spec says of the two. */
export function jsonApiMembers({ mediaType, envelope, schema }: Body, isUpdate: boolean): Partial<RequestBody> {
  const has = (key: string): boolean => schema?.properties.has(key) === true;
  const isShaped = has('type') && has('id') && has('attributes');
  if (String(envelope) !== 'data' || !(isShaped || mediaType.toLowerCase().includes('vnd.api+json'))) return {};
  const [only, other] = schema?.properties.get('type')?.values ?? [];
  const type = compact({ key: 'type', constant: typeof only === 'string' && other === undefined ? only : undefined });
  const numeric = schema?.properties.get('id')?.type === 'integer' ? ({ numeric: true } as const) : {};
  return { alwaysSent: [type], ...(isUpdate ? { idKey: { key: 'id', required: true, ...numeric } } : {}) };
}
