import type { Operation } from '../../../model/index.ts';
import { awaitTask, TaskFailure } from '../../api/job.ts';
import { ApiFailure, type Reply } from '../../api/reply.ts';
import { nameOf } from '../../api/url.ts';
import { Failure, warning } from '../../diagnostic.ts';
import type { Guess, Memory } from '../../reconcile/memory.ts';
import { toApi } from '../../values/to-api.ts';
import { isNull, isScalar, type Value } from '../../values/value.ts';
import type { RemoteObject } from '../remote-object.ts';
import type { Newcomer } from '../run.ts';
import { idFromTask } from './answered.ts';
import { type Creation, isRecognised } from './recognise.ts';

/** There is no id, and no way to learn it later. */
export class IdNotFound extends Failure {
  constructor(remote: RemoteObject, operation: Operation, finding: string) {
    const { name } = remote.subject.resource;
    const advice = `The provider's authors can say which property is the id with "resources.${name}.id" in the config file, or where the answer to create holds it with "resources.${name}.id_from".`;
    super(`${nameOf(operation)} did not give an id`, `${finding} ${advice}`);
  }
}

export const NEVER_FOUND = warning(
  'The object was never found',
  'Its create succeeded, and no read has shown it at any id that it was guessed to have, so it was only removed from state. Look for it, and import or delete it.',
);

/** What a read at each guess found. `stranger`: another object at every one of them. */
export type Search = { json: Value } | 'nothing' | 'stranger';

/** Gives the object the first of the ids at which a read recognises it. */
export async function tryGuesses(remote: RemoteObject, guesses: Guess[], creation: Creation): Promise<Search> {
  let strangers = 0;
  let trouble: unknown;
  for (const guess of guesses) {
    try {
      const json = await remote.fetch(guess.id);
      if (json === undefined) continue;
      if (isRecognised(json, creation, guess)) {
        remote.address.id = guess.id;
        return { json };
      }
      strangers += 1;
    } catch (thrown) {
      // An API may refuse what does not have the form of its ids, or fail on it.
      if (!(thrown instanceof Failure)) throw thrown;
      if (!(thrown instanceof ApiFailure && [400, 422].includes(thrown.reply?.status ?? 0))) trouble ??= thrown;
    }
  }
  if (trouble) throw trouble;
  return strangers === guesses.length ? 'stranger' : 'nothing';
}

/** The new object, if a read recognises it at one of its guesses. */
export async function findNewcomer(
  remote: RemoteObject,
  newcomer: Newcomer,
  reply?: Reply,
): Promise<Value | undefined> {
  const { create, read } = remote.subject.resource.operations;
  if (newcomer.guesses.length === 0) {
    const finding = `It answered ${reply?.status}, and neither its body nor a Location header holds the new object's id.`;
    throw new IdNotFound(remote, create, finding);
  }
  const found = await tryGuesses(remote, newcomer.guesses, newcomer);
  if (found !== 'stranger') return found === 'nothing' ? undefined : found.json;
  const finding = `What ${nameOf(read)} shows at the likely id is not recognisably the new object, so it was left alone.`;
  throw new IdNotFound(remote, create, finding);
}

/** Waits for the task that creates the object. Unless it says for sure, its guesses go before those in `guesses`. */
export async function learnIdFromTask(
  remote: RemoteObject,
  taskUrl: string,
  guesses: Guess[],
  accepted?: Reply,
): Promise<void> {
  const { resource } = remote.subject;
  const learn = (last: Reply): void => {
    const told = idFromTask(resource, last, taskUrl);
    remote.address.id ??= told.sure ?? null;
    guesses.unshift(...told.guesses);
  };
  try {
    learn(await awaitTask(remote.session, resource.operations.create, remote.address, taskUrl, accepted));
  } catch (thrown) {
    if (thrown instanceof TaskFailure) learn(thrown.reply);
    throw thrown;
  }
}

/** Gives an object whose create was cut short the id that can be learnt since. False when there is no such object. */
export async function resolvePending(
  remote: RemoteObject,
  { operationUrl, guesses: stored = [] }: Memory,
): Promise<boolean> {
  if (!isNull(remote.address.id) || (operationUrl === undefined && stored.length === 0)) return true;
  const guesses = [...stored];
  try {
    if (operationUrl !== undefined) await learnIdFromTask(remote, operationUrl, guesses);
    // A task that ended well and names nothing has still made an object, which must not be forgotten.
    if (guesses.length === 0) return true;
  } catch (thrown) {
    if (!(thrown instanceof TaskFailure)) throw thrown;
  }
  if (isNull(remote.address.id)) await tryGuesses(remote, guesses, creationIn(remote));
  return !isNull(remote.address.id);
}

/** What state still tells of the create. */
function creationIn({ subject: { type }, address: state }: RemoteObject): Creation {
  const given = type.attributes.filter(({ mode, role, name }) => mode === 'computed' && !role && isScalar(state[name]));
  return {
    sent: toApi(type, state, 'create'),
    answered: Object.fromEntries(given.map(({ key, name }) => [key, state[name]])),
  };
}
