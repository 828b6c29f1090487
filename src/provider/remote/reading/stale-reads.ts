import { pollDelay } from '../../api/job.ts';
import { isRespelling } from '../../reconcile/likeness.ts';
import { looksMasked } from '../../reconcile/masked-secrets.ts';
import { entriesOf, fieldOf, isEqual, isFields, type Value } from '../../values/value.ts';
import type { RemoteObject } from '../remote-object.ts';

/** About 4 seconds when the update's own answer showed the change, and about 1 when it showed nothing. */
const REREADS = { confirmed: 6, unconfirmed: 3 };

/** An update, as the API's JSON. `held` is `desired` without the changes. */
export interface Sent {
  before: Value;
  held: Value | undefined;
  desired: Value;
  echo: Value | undefined;
}

/** Reads again for as long as the API shows none of an update, since its reads may lag behind its writes. */
export async function awaitChange(remote: RemoteObject, sent: Sent, first: Value): Promise<Value> {
  const { before, held, desired, echo } = sent;
  const awaited = (isFields(desired) ? entriesOf(desired) : []).filter(([key, value]) => {
    const old = fieldOf(before, key);
    const isShown = old === undefined ? fieldOf(echo, key) !== undefined : !looksMasked(old);
    return isShown && !isEqual(value, fieldOf(held, key)) && !(isEqual(value, old) || isRespelling(value, old));
  });
  const isAsBefore = (json: Value | undefined): boolean =>
    awaited.every(([key]) => isEqual(fieldOf(json, key), fieldOf(before, key)));
  if (isAsBefore(echo)) return first;
  const rereads = awaited.some(([key]) => fieldOf(echo, key) !== undefined) ? REREADS.confirmed : REREADS.unconfirmed;
  let json = first;
  for (let attempt = 0; attempt < rereads && isAsBefore(json); attempt += 1) {
    await remote.session.deadline.sleep(pollDelay(attempt));
    json = (await remote.fetch()) ?? json;
  }
  return json;
}
