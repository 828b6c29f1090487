import { createHash } from 'node:crypto';
import type { Identifier } from '../../../model/index.ts';
import type { Value } from '../../values/value.ts';

/** What `id` holds in state for an object that the API knows by `id`. */
export function shownId<T extends Value | undefined>(identifier: Identifier | undefined, id: T): T | string {
  if (!identifier?.isSecret || typeof id !== 'string' || id.startsWith('sha256-')) return id;
  return `sha256-${createHash('sha256').update(id).digest('hex').slice(0, 24)}`;
}
