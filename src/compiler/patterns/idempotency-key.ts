import { type IdempotencyKey, stringViolation } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { isHeaderName } from '../../text.ts';
import { compact } from '../compact.ts';
import { snakeCase } from '../names.ts';
import { requestOf } from '../operations/media.ts';
import { stringType } from '../schemas/primitive.ts';
import { ABOUT_THIS_CALL, IDEMPOTENCY_KEY, IDEMPOTENCY_PROMISE, REQUEST_ID } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

const UUID = 'a1b2c3d4-e5f6-4a7b-8c9d-0e1f2a3b4c5d';
/** In hexadecimal digits. Shorter keys could collide. */
const LENGTHS = [32, 64, 24, 20, 16];

interface Offer {
  name: string;
  in: string;
  schema?: Schema;
  /** The object has a property of this name, so it may be a setting. */
  isKept?: boolean;
}

/** A form of key that the spec allows: a UUID, else one with a `length`. */
function formOf(schema: Schema | undefined): { length?: number } | undefined {
  const type = stringType(schema ? [schema] : [], true);
  if (!stringViolation(type, UUID)) return {};
  const length = LENGTHS.find(
    (digits) => !stringViolation(type, 'a1'.repeat(digits / 2)) && !stringViolation(type, '1a'.repeat(digits / 2)),
  );
  return length === undefined ? undefined : { length };
}

function isKey({ name, schema, isKept }: Offer, isCreate: boolean): boolean {
  const words = snakeCase(name);
  const says = (pattern: RegExp): boolean => pattern.test(schema?.text('description')?.slice(0, 2000) ?? '');
  const isNamed = IDEMPOTENCY_KEY.test(words) || (REQUEST_ID.test(words) && says(IDEMPOTENCY_PROMISE));
  if (!isNamed || (isKept && !(isCreate && says(ABOUT_THIS_CALL)))) return false;
  return (schema?.type ?? 'string') === 'string' && !schema?.flag('readOnly') && formOf(schema) !== undefined;
}

/** Where a call takes a key that makes repeating it safe. `given` is the config's: its name, or false for none. */
export function idempotencyKeyOf(
  operation: ApiOperation,
  given: string | false | undefined,
  { isCreate, keptKeys }: { isCreate: boolean; keptKeys: Set<string> },
): Proposal<IdempotencyKey> | undefined {
  if (given === false || operation.method === 'GET') return undefined;
  const properties = operation.method === 'DELETE' ? [] : (requestOf(operation)?.schema?.properties ?? []);
  const offers: Offer[] = [
    ...operation.parameters.filter((item) => item.in === 'query' || (item.in === 'header' && isHeaderName(item.name))),
    ...[...properties].map(([name, schema]) => ({ name, in: 'body', schema, isKept: keptKeys.has(name) })),
  ];
  const offer: Offer | undefined =
    given === undefined
      ? offers.find((item) => isKey(item, isCreate))
      : (offers.find(({ name }) => name.toLowerCase() === given.toLowerCase()) ?? { name: given, in: 'header' });
  if (!offer) return undefined;
  const place = offer.in === 'query' || offer.in === 'body' ? offer.in : 'header';
  return {
    value: compact({ name: offer.name, in: place, ...formOf(offer.schema) }),
    claim: `"${offer.name}" makes a write safe to repeat`,
    evidence: given === undefined ? ['it is named or described as an idempotency key'] : [],
  };
}
