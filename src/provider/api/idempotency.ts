import { randomBytes, randomUUID } from 'node:crypto';
import type { IdempotencyKey } from '../../model/index.ts';

/** A key for one call, which all its attempts share. */
export function newKey({ length }: IdempotencyKey): string {
  return length === undefined ? randomUUID() : randomBytes(length).toString('hex').slice(0, length);
}
