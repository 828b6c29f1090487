import { type Attribute, type Operation, objectOf } from '../../model/index.ts';
import { ApiFailure, type Reply } from '../api/reply.ts';
import { awaitTask, TaskFailure } from '../api/task.ts';
import { nameOf } from '../api/url.ts';
import { type Diagnostic, Failure } from '../diagnostic.ts';
import { parseNumber } from '../values/number.ts';
import { toApi } from '../values/to-api.ts';
import { type Fields, isFields, isScalar, UNKNOWN, type Value } from '../values/value.ts';
import { stepOf } from './attributes.ts';
import { departureWarning, writeFailure } from './diagnostics.ts';
import { idToRemember, type Memory, type Note, noteOn } from './memory.ts';
import { createdId, hasChosenId, idFromTask } from './new-id.ts';
import { unwrap } from './remote.ts';
import type { RemoteObject } from './remote-object.ts';
import { desiredObject } from './request.ts';
import { Settlement } from './settle.ts';
import type { Outcome, Subject } from './subject.ts';
import { Updater } from './updater.ts';

/** Once the API has answered, whatever fails next, the outcome has a state that addresses the object. */
export async function create(remote: RemoteObject, planned: Fields, note: Note, config: Fields): Promise<Outcome> {
  const { resource, type } = remote.subject;
  const operation = resource.operations.create;
  const body = createBody(remote, planned, note, config);
  let reply: Reply;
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
  remote.address.id = createdId(resource, planned, body, reply, linkedTask) ?? null;
  const taskUrl = remote.taskUrlOf(operation, reply);
  const echo = taskUrl === undefined ? remote.decode(unwrap(operation, reply.json), planned) : {};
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
      unseenSince: answer ? undefined : Date.now(),
    };
    return {
      state: { ...settled.value, id: stateId },
      memory,
      diagnostics: diagnostics.length > 0 ? diagnostics : settlement.departures.map(departureWarning),
    };
  };

  try {
    if (taskUrl !== undefined) await learnIdFromTask(remote, taskUrl, reply);
    if (remote.address.id === null) throw idNotFound(nameOf(operation), reply);
    const onRead = (json: Value): void => {
      answer = remote.decode(json, planned);
    };
    const json = await remote.readBack(operation, reply, onRead);
    const changed = lateArguments(remote.subject, note);
    if (changed.length > 0)
      onRead(await new Updater(remote, { planned, note, config, prior: null, changed }, json).write());
    return outcome([]);
  } catch (thrown) {
    const failure = writeFailure(type, thrown);
    if (
      remote.address.id !== null ||
      (taskUrl !== undefined && !(thrown instanceof TaskFailure || thrown instanceof IdNotFound))
    )
      return outcome([failure]);
    return {
      state: null,
      memory: {},
      diagnostics: [thrown instanceof TaskFailure ? failure : possiblyCreated(failure)],
    };
  }
}

export async function learnIdFromTask(remote: RemoteObject, taskUrl: string, accepted?: Reply): Promise<void> {
  const { resource } = remote.subject;
  const learn = (last: Reply): void => {
    remote.address.id ??= idFromTask(resource, last, taskUrl) ?? null;
  };
  try {
    learn(await awaitTask(remote.session, resource.operations.create, remote.address, taskUrl, accepted));
  } catch (thrown) {
    if (thrown instanceof TaskFailure) learn(thrown.reply);
    throw thrown;
  }
}

function createBody(
  { subject: { resource, type } }: RemoteObject,
  planned: Fields,
  note: Note,
  config: Fields,
): Value | undefined {
  const { body } = resource.operations.create;
  const json = body && toApi(type, desiredObject(type, { planned, note, config }), 'create');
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

class IdNotFound extends Failure {}

function idNotFound(operation: string, { status }: Reply): Failure {
  const detail = `It answered ${status}, and neither its body nor a Location header holds the new object's id. The provider's authors can say where it is with "id_from" in the config file.`;
  return new IdNotFound(`${operation} did not give an id`, detail);
}

function possiblyCreated(failure: Diagnostic): Diagnostic {
  const advice =
    'The object may have been created all the same, so the request was not repeated. Look for it before you apply again, and import it if it exists.';
  return {
    ...failure,
    summary: `${failure.summary}: the object was possibly created`,
    detail: `${failure.detail}\n\n${advice}`,
  };
}
