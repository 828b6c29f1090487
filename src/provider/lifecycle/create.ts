import { type Attribute, type Operation, objectOf } from '../../model/index.ts';
import { ApiFailure, type Reply } from '../api/reply.ts';
import { TaskFailure } from '../api/task.ts';
import { nameOf } from '../api/url.ts';
import type { Diagnostic } from '../diagnostic.ts';
import { stepOf } from '../reconcile/attributes.ts';
import { departureWarnings, disagreementsOf } from '../reconcile/departures.ts';
import { desiredObject } from '../reconcile/desired-object.ts';
import { idToRemember, type Memory, type Note, noteOn } from '../reconcile/memory.ts';
import { Settlement } from '../reconcile/state-after-write.ts';
import { createdId, hasChosenId } from '../remote/ids/answered.ts';
import { IdNotFound, learnIdFromTask, tryGuesses } from '../remote/ids/guesses.ts';
import { unwrap } from '../remote/reading/answer.ts';
import { pollingAfter, type RemoteObject } from '../remote/remote-object.ts';
import { refuseToOverwrite } from '../remote/writing/overwrite.ts';
import { alwaysSentIn } from '../remote/writing/update-body.ts';
import { UpdateSender } from '../remote/writing/update-sender.ts';
import type { Subject } from '../subject.ts';
import { parseNumber } from '../values/number.ts';
import { toApi } from '../values/to-api.ts';
import { type Fields, isFields, isScalar, UNKNOWN, type Value } from '../values/value.ts';
import type { Outcome } from './outcome.ts';
import { writeFailure } from './outcome.ts';

/** Once the API has answered, whatever fails next, the outcome has a state that addresses the object. */
export async function create(remote: RemoteObject, planned: Fields, note: Note, config: Fields): Promise<Outcome> {
  const { resource, type } = remote.subject;
  const operation = resource.operations.create;
  const body = createBody(remote, planned, note, config);
  let reply: Reply;
  await refuseToOverwrite(remote, planned);
  try {
    reply = await remote.send(
      operation,
      body,
      operation.method !== 'POST' && (hasChosenId(resource) || !resource.identifier),
    );
  } catch (thrown) {
    const failure = writeFailure(type, thrown);
    return {
      state: null,
      memory: {},
      diagnostics: [thrown instanceof ApiFailure && thrown.mayHaveWorked ? possiblyCreated(failure) : failure],
    };
  }

  const linkedTask = remote.taskUrlOf(operation, reply);
  const { sure, guesses } = createdId(resource, planned, body, reply, linkedTask);
  remote.address.id = sure ?? null;
  const taskUrl = guesses.length > 0 && pollingAfter(operation, reply) ? undefined : remote.taskUrlOf(operation, reply);
  const answered = taskUrl === undefined ? unwrap(operation, reply.json) : undefined;
  const echo = remote.decode(answered, planned);
  for (const name of resource.operations.read.pathAttributes)
    if (remote.address[name] === UNKNOWN) remote.address[name] = echo[name];
  let answer: Fields | undefined;
  const outcome = (diagnostics: Diagnostic[]): Outcome => {
    const settlement = new Settlement();
    const settled = settlement.object(type, { planned, note, answer: answer ?? echo, echo });
    const { id = null } = remote.address;
    const stateId = planned.id === UNKNOWN ? id : planned.id;
    const memory: Memory = {
      note: settled.note,
      id: idToRemember(id, stateId),
      operationUrl: id === null ? taskUrl : undefined,
      guesses: id === null && guesses.length > 0 ? guesses : undefined,
      unseenSince: answer ? undefined : Date.now(),
      disagreements: answer && disagreementsOf(settlement.departures),
    };
    return {
      state: { ...settled.value, id: stateId },
      memory,
      diagnostics: diagnostics.length > 0 ? diagnostics : departureWarnings(settlement.departures),
    };
  };
  const recognise = async (): Promise<Value | undefined> => {
    const found = await tryGuesses(remote, guesses, { sent: body, answered });
    if (found !== 'stranger') return found === 'nothing' ? undefined : found.json;
    const finding = `What ${nameOf(resource.operations.read)} shows at the likely id is not recognisably the new object, so it was left alone.`;
    throw new IdNotFound(remote, operation, finding);
  };

  try {
    if (taskUrl !== undefined) await learnIdFromTask(remote, taskUrl, guesses, reply);
    if (remote.address.id === null && guesses.length === 0)
      throw new IdNotFound(
        remote,
        operation,
        `It answered ${reply.status}, and neither its body nor a Location header holds the new object's id.`,
      );
    const onRead = (json: Value): void => {
      answer = remote.decode(json, planned);
    };
    const json = await remote.readBack(operation, reply, onRead, recognise);
    const changed = lateArguments(remote.subject, note);
    if (changed.length > 0)
      onRead(await new UpdateSender(remote, { planned, note, config, prior: null, changed }, json).write());
    return outcome([]);
  } catch (thrown) {
    const failure = writeFailure(type, thrown);
    // A task that failed may have left an object, which then has to be destroyed.
    if (thrown instanceof TaskFailure && remote.address.id === null) await recognise().catch(() => undefined);
    const canBeFound =
      (taskUrl !== undefined || guesses.length > 0) && !(thrown instanceof TaskFailure || thrown instanceof IdNotFound);
    if (remote.address.id !== null || canBeFound) return outcome([failure]);
    return {
      state: null,
      memory: {},
      diagnostics: [thrown instanceof TaskFailure ? failure : possiblyCreated(failure)],
    };
  }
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

/** Whether a set argument, or a part of it, can only be sent in an update's body. */
function holdsUpdateOnly({ only, type }: Attribute, note: Note | undefined): boolean {
  if (!note?.set && !note?.hidden) return false;
  const members = type.kind === 'object' ? [note] : Object.values(note.children ?? {});
  const children = objectOf(type)?.attributes ?? [];
  return (
    only === 'update' ||
    members.some((member) => children.some((child) => holdsUpdateOnly(child, noteOn(member, stepOf(child)))))
  );
}

/** The arguments that create could not send. */
function lateArguments({ resource, type }: Subject, note: Note): string[] {
  const { create: creating, update } = resource.operations;
  const takes = (operation: Operation | undefined, name: string): boolean =>
    operation?.parameters?.some(({ attribute }) => attribute === name) === true;
  const late = type.attributes.filter((attribute) => {
    const { name, role, only, mode } = attribute;
    const own = noteOn(note, stepOf(attribute));
    const isInLateQuery =
      (role === 'parameter' || only === 'query') &&
      mode === 'optional' &&
      takes(update, name) &&
      !takes(creating, name);
    return isInLateQuery ? own?.set : update && holdsUpdateOnly(attribute, own);
  });
  return late.map(({ name }) => name);
}

function possiblyCreated(failure: Diagnostic): Diagnostic {
  const advice =
    'The object may have been created all the same. Look for it before you apply again, and import it if it exists.';
  return {
    ...failure,
    summary: `${failure.summary}: the object was possibly created`,
    detail: `${failure.detail}\n\n${advice}`,
  };
}
