import type { PartRead } from '../../../model/index.ts';
import type { Session } from '../../api/client.ts';
import { isHtml, messageIn } from '../../api/reply.ts';
import { nameOf } from '../../api/url.ts';
import { expectNoFailure } from '../../api/verdict.ts';
import { Failure } from '../../diagnostic.ts';
import { type Fields, fieldOf, isFields, type Value } from '../../values/value.ts';
import { unwrap } from './answer.ts';

/**
 * The properties that a further read adds to an object. A part that is missing says nothing of the object itself.
 * Undefined for one that nobody asked for and that may not be read.
 */
export async function fetchPart(
  session: Session,
  { call, into, keys = [], inferred }: PartRead,
  values: Fields,
): Promise<Fields | undefined> {
  const reply = await session.send(call, values, { repeatable: true });
  const isMissing = (reply.status === 404 || reply.status === 410) && !reply.redirected;
  if (inferred && !isMissing && reply.status >= 400 && reply.status < 500 && reply.status !== 429) return undefined;
  if (!isMissing) {
    expectNoFailure(call, session.expectSuccess(call, reply), { form: 'wrapped' });
    if (isHtml(reply)) throw new Failure(`${nameOf(call)} did not answer with JSON`, messageIn(reply));
  }
  const json = isMissing ? undefined : unwrap(call, reply.json);
  return into === undefined ? Object.fromEntries(keys.map((key) => [key, fieldOf(json, key)])) : { [into]: json };
}

export function withParts(json: Value, parts: Fields | undefined): Value {
  return isFields(json) ? { ...json, ...parts } : json;
}
