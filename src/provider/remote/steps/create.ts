import type { MainCall } from '../../../model/index.ts';
import { desiredObject } from '../../reconcile/desired-object.ts';
import type { Note } from '../../reconcile/memory.ts';
import { parseNumber } from '../../values/number.ts';
import { toApi } from '../../values/to-api.ts';
import type { Fields, Value } from '../../values/value.ts';
import { isFields, isScalar, UNKNOWN } from '../../values/value.ts';
import { acceptedOf } from '../accepted.ts';
import { createdId, hasChosenId } from '../ids/answered.ts';
import { unwrap } from '../reading/answer.ts';
import type { RemoteObject } from '../remote-object.ts';
import type { Run } from '../run.ts';
import { awaitOutcome } from '../run.ts';
import { isPolled } from '../status.ts';
import { refuseToOverwrite } from '../writing/overwrite.ts';
import { alwaysSentIn } from '../writing/update-body.ts';

export async function sendCreate({ waits }: MainCall, run: Run): Promise<void> {
  const { remote } = run;
  const { planned, note, config } = run.intent;
  const { resource } = remote.subject;
  const operation = resource.operations.create;
  const sent = createBody(remote, planned, note, config);
  await refuseToOverwrite(remote, planned);
  const repeatable = operation.method !== 'POST' && (hasChosenId(resource) || !resource.identifier);
  const reply = await remote.send(operation, sent, repeatable);

  const { sure, guesses } = createdId(
    resource,
    planned,
    sent,
    reply,
    acceptedOf(remote, operation, reply, waits).jobUrl,
  );
  remote.address.id = sure ?? null;
  const jobUrl =
    guesses.length > 0 && isPolled(waits, reply) ? undefined : acceptedOf(remote, operation, reply, waits).jobUrl;
  const answered = jobUrl === undefined ? unwrap(operation, reply.json) : undefined;
  run.newcomer = { sent, answered, guesses, jobUrl };
  const echo = remote.decode(answered, planned);
  for (const name of resource.operations.read.pathAttributes)
    if (remote.address[name] === UNKNOWN) remote.address[name] = echo[name];
  await awaitOutcome(run, { operation, reply, waits, jobUrl });
}

function createBody(
  { subject: { resource, type } }: RemoteObject,
  planned: Fields,
  note: Note,
  config: Fields,
): Value | undefined {
  const { body } = resource.operations.create;
  const own = body && toApi(type, desiredObject(type, { planned, note, config }), 'create');
  const json = body && isFields(own) ? { ...own, ...alwaysSentIn(body, own) } : own;
  const id = planned[resource.identifier?.attribute ?? 'id'];
  if (!body?.idKey || !hasChosenId(resource) || !isFields(json) || !isScalar(id)) return json;
  return { [body.idKey.key]: body.idKey.numeric ? (parseNumber(String(id)) ?? id) : id, ...json };
}
