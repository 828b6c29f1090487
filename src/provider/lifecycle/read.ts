import { percentDecoded } from '../../text.ts';
import { TaskFailure } from '../api/task.ts';
import { warning } from '../diagnostic.ts';
import { type Fields, fieldOf, isFields, isNull, type Value } from '../values/value.ts';
import { importedState, inferNotes } from './adopt.ts';
import { learnIdFromTask } from './create.ts';
import { canonical } from './likeness.ts';
import { idToRemember, type Memory, noteOn } from './memory.ts';
import { Refresh } from './refresh.ts';
import type { RemoteObject } from './remote-object.ts';
import type { Outcome } from './subject.ts';

/** How long an object that was created and never seen is kept in state, in case the API is slow to show it. */
const UNSEEN_GRACE_MS = 5 * 60_000;
const SHUFFLE_PROBES = 5;
const GONE: Outcome = { state: null, memory: {}, diagnostics: [] };

/** Gives an object whose create was cut short the id that its task has reported since. False when there is no object. */
export async function resolvePending(remote: RemoteObject, { operationUrl }: Memory): Promise<boolean> {
  if (!isNull(remote.address.id) || operationUrl === undefined) return true;
  try {
    await learnIdFromTask(remote, operationUrl);
    return true;
  } catch (thrown) {
    if (thrown instanceof TaskFailure) return !isNull(remote.address.id);
    throw thrown;
  }
}

/** `stored` is undefined for state that another provider wrote. */
export async function read(remote: RemoteObject, state: Fields, stored: Memory | undefined): Promise<Outcome> {
  const { type, legacy } = remote.subject;
  if (!(await resolvePending(remote, stored ?? {}))) return GONE;
  const json = stored?.origin === 'importing' ? await fetchImported(remote) : await remote.fetch();
  if (json === undefined) {
    if (!stored?.unseenSince || Date.now() - stored.unseenSince > UNSEEN_GRACE_MS) return GONE;
    const detail =
      'It was created moments ago, and the API does not show it yet. It stays in state for a few minutes, so that it is not lost.';
    return { state, memory: stored, diagnostics: [warning('The object was not found', detail)] };
  }

  const answer = remote.decode(json, state);
  const note = stored ? stored.note : inferNotes(type, state, answer);
  const reading = { state, note, answer };
  const first = new Refresh(legacy);
  let refreshed = first.object(type, reading);
  if (first.sawReordering && (await shuffles(remote, json)))
    refreshed = new Refresh(legacy, true).object(type, reading);

  const id = String(remote.address.id);
  const value =
    stored?.origin === 'importing' ? { ...refreshed.value, ...importedState(type, answer) } : refreshed.value;
  // The API may spell a parent differently in the body, and a change there would replace the object.
  for (const name of remote.lookup.read.pathAttributes) value[name] = state[name] ?? value[name];
  const isConfigured = type.attributes.some((attribute) => attribute.name === 'id' && noteOn(note, attribute.key)?.set);
  value.id = isConfigured ? state.id : id;
  const memory: Memory = {
    note: refreshed.note,
    id: idToRemember(id, value.id),
    volatile: stored?.volatile,
    origin: stored && !stored.origin ? undefined : 'imported',
  };
  return { state: value, memory, diagnostics: [] };
}

/** The last part of an import id is taken as it stands, and only then as percent-encoded like the parts before it. */
async function fetchImported(remote: RemoteObject): Promise<Value | undefined> {
  const json = await remote.fetch();
  const decoded = percentDecoded(String(remote.address.id));
  if (json !== undefined || decoded === remote.address.id) return json;
  remote.address.id = decoded;
  return remote.fetch();
}

/** Whether the API gives its lists in another order from one read to the next. If not, someone has reordered one. */
async function shuffles(remote: RemoteObject, json: Value): Promise<boolean> {
  const isReordered = (first: Value | undefined, second: Value | undefined): boolean =>
    isFields(first)
      ? Object.keys(first).some((key) => isReordered(first[key], fieldOf(second, key)))
      : canonical(first) !== canonical(second) && canonical(first, true) === canonical(second, true);
  for (let probe = 0; probe < SHUFFLE_PROBES; probe += 1) if (isReordered(json, await remote.fetch())) return true;
  return false;
}
