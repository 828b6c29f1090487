import type { MainCall } from '../../../model/index.ts';
import { desiredObject } from '../../reconcile/desired-object.ts';
import type { Note } from '../../reconcile/memory.ts';
import { toApi } from '../../values/to-api.ts';
import { type Fields, isFields, isScalar, UNKNOWN, type Value } from '../../values/value.ts';
import { createdId, hasChosenId, type NewId } from '../ids/answered.ts';
import { namesIn } from '../ids/recognise.ts';
import { lookalikesBefore } from '../ids/search.ts';
import { acceptedOf } from '../jobs/naming.ts';
import { findObject, idIn } from '../reading/answer.ts';
import type { RemoteObject } from '../remote-object.ts';
import { awaitOutcome, type Run } from '../run.ts';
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

async function create(
  { waits, search, isDeferred, isIndirect }: MainCall,
  run: Run,
  sent: Value | undefined,
): Promise<void> {
  const { remote } = run;
  const { planned } = run.intent;
  const { resource } = remote.subject;
  const operation = resource.operations.create;
  await refuseToOverwrite(remote, planned);
  const listed = search && (await lookalikesBefore(remote, search, sent));
  const asked = isDeferred && !hasChosenId(resource) ? idIn(sent, resource.identifier?.path) : undefined;
  const isTaken = asked !== undefined && (await remote.fetch(asked).catch(() => undefined)) !== undefined;
  const repeatable = operation.method !== 'POST' && (hasChosenId(resource) || !resource.identifier);
  const reply = await remote.send(operation, { body: sent, repeatable });

  const first = acceptedOf(remote, operation, reply, waits, sent);
  const told = createdId(resource, planned, sent, first);
  // Another object has that id. It is this one's only if the job succeeds, having replaced it.
  const isContested = isTaken && told.sure === asked && first.jobs.length > 0;
  const { sure, guesses }: NewId = isContested ? { guesses: [{ id: asked, isGiven: true }] } : told;
  const lookalikes = isContested ? [...(listed ?? []), asked] : listed;
  remote.address.id = sure ?? null;
  const isFound = !isContested && guesses.length > 0 && isPolled(waits, reply);
  const accepted = acceptedOf(
    remote,
    operation,
    reply,
    isFound ? waits.filter(({ kind }) => kind !== 'job') : waits,
    sent,
  );
  const answered = accepted.isAboutJob ? undefined : findObject(remote.lookup, operation, reply.json, sure);
  run.newcomer = {
    sent,
    answered,
    guesses,
    lookalikes,
    isIndirect,
    isMade: reply.status !== 202 && accepted.jobs.length === 0,
  };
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
