import type { MainCall } from '../../../model/index.ts';
import { desiredObject } from '../../reconcile/desired-object.ts';
import type { Note } from '../../reconcile/memory.ts';
import { toApi } from '../../values/to-api.ts';
import type { Fields, Value } from '../../values/value.ts';
import { isFields, isScalar, UNKNOWN } from '../../values/value.ts';
import { createdId, hasChosenId } from '../ids/answered.ts';
import { namesIn } from '../ids/recognise.ts';
import { lookalikesBefore } from '../ids/search.ts';
import { acceptedOf } from '../jobs/naming.ts';
import { unwrap } from '../reading/answer.ts';
import type { RemoteObject } from '../remote-object.ts';
import type { Run } from '../run.ts';
import { awaitOutcome } from '../run.ts';
import { isPolled } from '../status.ts';
import { inTurn } from '../writing/in-turn.ts';
import { refuseToOverwrite } from '../writing/overwrite.ts';
import { alwaysSentIn, idProperty } from '../writing/update-body.ts';

export async function sendCreate(step: MainCall, run: Run): Promise<void> {
  const { planned, note, config } = run.intent;
  const sent = createBody(run.remote, planned, note, config);
  // Two objects of one name that came into the list together could not be told apart.
  const twins =
    step.search &&
    JSON.stringify([
      step.search.path,
      ...step.search.pathAttributes.map((name) => String(planned[name])),
      ...namesIn(sent),
    ]);
  await inTurn(run, 'create', () => create(step, run, sent), twins);
}

async function create({ waits, search }: MainCall, run: Run, sent: Value | undefined): Promise<void> {
  const { remote } = run;
  const { planned } = run.intent;
  const { resource } = remote.subject;
  const operation = resource.operations.create;
  await refuseToOverwrite(remote, planned);
  const lookalikes = search && (await lookalikesBefore(remote, search, sent));
  const repeatable = operation.method !== 'POST' && (hasChosenId(resource) || !resource.identifier);
  const reply = await remote.send(operation, { body: sent, repeatable });

  const { sure, guesses } = createdId(resource, planned, sent, acceptedOf(remote, operation, reply, waits, sent));
  remote.address.id = sure ?? null;
  const isFound = guesses.length > 0 && isPolled(waits, reply);
  const accepted = acceptedOf(
    remote,
    operation,
    reply,
    isFound ? waits.filter(({ kind }) => kind !== 'job') : waits,
    sent,
  );
  const answered = accepted.isAboutJob ? undefined : unwrap(operation, reply.json);
  run.newcomer = { sent, answered, guesses, lookalikes };
  const echo = remote.decode(answered, planned);
  for (const name of resource.operations.read.pathAttributes)
    if (remote.address[name] === UNKNOWN) remote.address[name] = echo[name];
  await awaitOutcome(run, accepted);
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
  return { ...idProperty(body.idKey, String(id)), ...json };
}
