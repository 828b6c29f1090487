import type { ObjectType } from '../../model/index.ts';
import { percentDecoded } from '../../text.ts';
import { warning } from '../diagnostic.ts';
import { importedState, inferNotes } from '../reconcile/adopt.ts';
import { withMergedNotes } from '../reconcile/alternatives.ts';
import { disagreementsOf } from '../reconcile/departures.ts';
import { canonical } from '../reconcile/likeness.ts';
import { idToRemember, type Memory, type Note, noteOn } from '../reconcile/memory.ts';
import { withSightings } from '../reconcile/sightings.ts';
import { Refresh } from '../reconcile/state-after-read.ts';
import { Settlement } from '../reconcile/state-after-write.ts';
import { markOf } from '../reconcile/unchanged.ts';
import { NEVER_FOUND, resolvePending, wasSought } from '../remote/ids/guesses.ts';
import { shownId } from '../remote/ids/shown.ts';
import { idIn } from '../remote/reading/answer.ts';
import { UNCHANGED, unlessListed } from '../remote/reading/from-list.ts';
import type { RemoteObject } from '../remote/remote-object.ts';
import { newRun } from '../remote/runner.ts';
import { childrenOf, type Fields, fieldOf, isFields, isScalar, type Value } from '../values/value.ts';
import type { Outcome } from './outcome.ts';

/** How long an object that was created and never seen is kept in state, in case the API is slow to show it. */
const UNSEEN_GRACE_MS = 5 * 60_000;
const SHUFFLE_PROBES = 5;
const GONE: Outcome = { state: null, memory: {}, diagnostics: [] };

/** `stored` is undefined for state that another provider wrote. */
export async function read(remote: RemoteObject, state: Fields, stored: Memory | undefined): Promise<Outcome> {
  const { type, legacy } = remote.subject;
  const isAddressed = await resolvePending(remote, stored ?? {});
  if (!isAddressed && !wasSought(stored ?? {})) return GONE;
  remote.isRefreshing = true;
  const readOwn = async (): Promise<Value | undefined> =>
    (await fetchWhole(remote, stored?.origin === 'importing')) ?? (await fetchByHolder(remote, state, stored));
  const json = isAddressed ? await unlessListed(remote, state, stored, readOwn) : undefined;
  if (json === UNCHANGED && stored) return { state, memory: stored, diagnostics: [] };
  if (json === undefined) {
    if (!stored?.unseenSince || Date.now() - stored.unseenSince > UNSEEN_GRACE_MS)
      return isAddressed ? GONE : { ...GONE, diagnostics: [NEVER_FOUND] };
    const detail =
      'It was created moments ago, and the API does not show it yet. It stays in state for a few minutes, so that it is not lost.';
    return { state, memory: stored, diagnostics: [warning('The object was not found', detail)] };
  }

  const sighted = withSightings(type, state, stored?.sightings, json);
  const answer = remote.shown(sighted.json, state);
  const note = stored ? withMergedNotes(type, stored.note) : inferNotes(type, state, answer);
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
  value.id = isConfigured ? state.id : shownId(remote.lookup.identifier, id);
  const memory: Memory = {
    note: refreshed.note,
    id: idToRemember(id, value.id),
    nextId: stored?.nextId === id ? undefined : stored?.nextId,
    volatile: stored?.volatile,
    movesWith: stored?.movesWith,
    sightings: sighted.sightings,
    footprints: stored?.footprints,
    readAs: markOf(remote.subject),
    disagreements: disagreementsIn(type, value, refreshed.note, answer),
    origin: !stored || stored.origin === 'importing' ? 'imported' : stored.origin,
  };
  return { state: value, memory, diagnostics: sighted.diagnostics };
}

/** Where state keeps a configured value although the API holds another. */
function disagreementsIn(type: ObjectType, state: Fields, note: Note, answer: Fields): Memory['disagreements'] {
  const keepsAny = (own: Note | undefined): boolean =>
    own !== undefined &&
    (own.answer !== undefined || own.dropped === true || Object.values(own.children ?? {}).some(keepsAny));
  if (!keepsAny(note)) return undefined;
  const settlement = new Settlement();
  settlement.object(type, { planned: state, note, answer, echo: undefined });
  return disagreementsOf(settlement.departures);
}

/** The last part of an import id is taken as it stands, and only then as percent-encoded like the parts before it. */
async function fetchWhole(remote: RemoteObject, isImport: boolean): Promise<Value | undefined> {
  const run = newRun(remote);
  await run.take(remote.subject.resource.steps.read);
  const decoded = percentDecoded(String(remote.address.id));
  if (!run.isGone || !isImport || decoded === remote.address.id) return run.current;
  remote.address.id = decoded;
  return fetchWhole(remote, false);
}

/** An earlier release may have taken another property for the id. State has today's as well, if the API gave it. */
async function fetchByHolder(
  remote: RemoteObject,
  state: Fields,
  stored: Memory | undefined,
): Promise<Value | undefined> {
  const { schema, identifier } = remote.subject.resource;
  const holder = schema.attributes.find(({ name, mode }) => name === identifier?.attribute && mode === 'computed');
  const id = holder && stored?.id === undefined && !identifier?.createdPath ? idIn(state, [holder.name]) : undefined;
  if (id === undefined || id === remote.address.id) return undefined;
  const former = String(remote.address.id);
  remote.address.id = id;
  const json = await fetchWhole(remote, false);
  // Another object may have taken that value since.
  return childrenOf(json).some((own) => isScalar(own) && String(own) === former) ? json : undefined;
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
