import { nameOf } from '../api/url.ts';
import { Failure, warning } from '../diagnostic.ts';
import { stepOf } from '../reconcile/attributes.ts';
import { departureWarnings, disagreementsOf } from '../reconcile/departures.ts';
import { idToRemember, type Memory, type Note, noteOn, withChildren } from '../reconcile/memory.ts';
import { movedAlone, movedWarnings, withLessons } from '../reconcile/moved-values.ts';
import { Settlement } from '../reconcile/state-after-write.ts';
import type { RemoteObject } from '../remote/remote-object.ts';
import type { Intent } from '../remote/run.ts';
import { newRun } from '../remote/runner.ts';
import { isPartial } from '../remote/writing/update-body.ts';
import { type Fields, isEqual, UNKNOWN } from '../values/value.ts';
import type { Outcome } from './outcome.ts';
import { writeFailure } from './outcome.ts';

/** A failed update keeps the old state, and with it any new id that the API has already given. */
export async function update(
  remote: RemoteObject,
  change: Intent & { prior: Fields },
  stored: Memory,
): Promise<Outcome> {
  const { type, resource } = remote.subject;
  const { planned, note, prior, changed } = change;
  const memory = { ...stored, planned: undefined };
  try {
    const run = newRun(remote, change);
    await run.take(resource.steps.update);
    if (run.isGone)
      throw new Failure(
        'The object no longer exists',
        `${nameOf(resource.operations.read)} says that it is gone. Plan again to create it anew.`,
      );
    const answer = remote.decode(run.current, planned);
    const settlement = new Settlement();
    const settled = settlement.object(type, { planned, note, answer, echo: remote.decode(run.echo, planned) });
    const id = planned.id === UNKNOWN ? remote.address.id : planned.id;
    // What was not sent keeps its old baseline, so that a change made by someone else meanwhile still shows.
    const isUnsent = (name: unknown): boolean =>
      (isPartial(resource.operations.update ?? resource.operations.create) || changed.length === 0) &&
      !changed.includes(String(name)) &&
      isEqual(planned[String(name)], prior[String(name)]);
    const notes = type.attributes.map((attribute): [string, Note | undefined] => {
      const step = stepOf(attribute);
      return [step, noteOn(isUnsent(attribute.name) && noteOn(stored.note, step)?.set ? note : settled.note, step)];
    });
    const departures = settlement.departures.filter(({ path }) => !isUnsent(path[0]));
    const moved =
      changed.length > 0
        ? movedAlone(type, { planned, note, before: remote.decode(run.before, planned), after: answer })
        : [];
    return {
      state: { ...settled.value, id },
      memory: {
        note: withChildren({}, notes),
        id: idToRemember(remote.address.id, id),
        ...withLessons(memory, moved, changed),
        disagreements: disagreementsOf(settlement.departures),
        origin: memory.origin && 'adopted',
      },
      diagnostics: [
        ...departureWarnings(departures),
        ...movedWarnings(moved),
        ...run.warnings,
        ...(remote.address.id === (memory.id ?? id) || id === remote.address.id ? [] : [NEW_ID_WARNING]),
      ],
    };
  } catch (thrown) {
    return {
      state: prior,
      memory: { ...memory, id: idToRemember(remote.address.id, prior.id) },
      diagnostics: [writeFailure(type, thrown)],
    };
  }
}

const NEW_ID_WARNING = warning(
  'The update gave the object a new id',
  'The provider follows it. Terraform allows no departure from the plan, so "id" shows it from the next run on: apply again to update what refers to it.',
);
