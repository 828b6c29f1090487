import type { IdempotencyKey } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { isHeaderName } from '../../text.ts';
import { compact } from '../compact.ts';
import { snakeCase } from '../names.ts';
import { requestOf } from '../operations/media.ts';
import { numberIn } from '../schemas/primitive.ts';
import { IDEMPOTENCY_KEY, IDEMPOTENCY_PROMISE, REQUEST_ID } from '../vocabulary.ts';

const UUID_LENGTH = 36;
/** In hexadecimal digits. Shorter keys could collide. */
const LEAST_LENGTH = 16;

interface Offer {
  name: string;
  in: string;
  schema?: Schema;
}

function isKey({ name, schema }: Offer): boolean {
  const words = snakeCase(name);
  const isNamed =
    IDEMPOTENCY_KEY.test(words) ||
    (REQUEST_ID.test(words) && IDEMPOTENCY_PROMISE.test(schema?.text('description')?.slice(0, 2000) ?? ''));
  const takesText = (schema?.type ?? 'string') === 'string' && !schema?.values && !schema?.flag('readOnly');
  return isNamed && takesText && (lengthOf(schema) ?? UUID_LENGTH) >= LEAST_LENGTH;
}

function lengthOf(schema: Schema | undefined): number | undefined {
  const most = schema && numberIn(schema, 'maxLength');
  return most !== undefined && most < UUID_LENGTH ? most : undefined;
}

/** Where a call takes a key that makes repeating it safe. `given` is the config's: its name, or false for none. */
export function idempotencyKeyOf(
  operation: ApiOperation,
  given: string | false | undefined,
): IdempotencyKey | undefined {
  if (given === false || operation.method === 'GET') return undefined;
  const properties = operation.method === 'DELETE' ? [] : (requestOf(operation)?.schema?.properties ?? []);
  const offers: Offer[] = [
    ...operation.parameters.filter((item) => item.in === 'query' || (item.in === 'header' && isHeaderName(item.name))),
    ...[...properties].map(([name, schema]) => ({ name, in: 'body', schema })),
  ];
  const offer: Offer | undefined =
    given === undefined
      ? offers.find(isKey)
      : (offers.find(({ name }) => name.toLowerCase() === given.toLowerCase()) ?? { name: given, in: 'header' });
  if (!offer) return undefined;
  const place = offer.in === 'query' || offer.in === 'body' ? offer.in : 'header';
  return compact({ name: offer.name, in: place, length: lengthOf(offer.schema) });
}
