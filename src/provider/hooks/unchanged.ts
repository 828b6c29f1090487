import type { Attribute } from '../../model/index.ts';
import { isMaterial } from '../reconcile/departures.ts';
import { canonical, isFaithful } from '../reconcile/likeness.ts';
import type { Note } from '../reconcile/memory.ts';
import { Refresh } from '../reconcile/state-after-read.ts';
import type { Intent, Run } from '../remote/run.ts';
import { childrenOf, type Fields, fieldOf, hasUnknown, isEqual, isNull, type Value } from '../values/value.ts';
import type { Invocation } from './invocation.ts';

function hasKey(json: Value | undefined, key: string): boolean {
  return fieldOf(json, key) !== undefined || childrenOf(json).some((child) => hasKey(child, key));
}

/**
 * The changed arguments that neither `next` nor the hook sent, and that read as before. State would take that for a habit of
 * the API, and no later apply would try again. `stored` is the note from before the update.
 */
export function leftUnchanged(
  { inferred, deeds }: Invocation,
  run: Run,
  change: Intent & { prior: Fields },
  stored: Note | undefined,
): string[] {
  const { planned, prior, changed } = change;
  const { type, legacy } = run.remote.subject;
  const shown = run.remote.shown(run.current, prior);
  const refreshed = new Refresh(legacy).object(type, { state: prior, note: stored, answer: shown }).value;
  const written = deeds.writes.filter(({ mayHaveWorked }) => mayHaveWorked);
  const isLeft = ({ name, key, type: own }: Attribute): boolean => {
    const [wanted = null, held] = [planned[name], shown[name]];
    if (
      !changed.includes(name) ||
      run.done.has(name) ||
      written.some(({ accepted, sent }) => accepted && hasKey(sent, key))
    )
      return false;
    // Where no read can tell, the hook's word counts, or a write that is not just the end of a failed one.
    if (held === undefined)
      return run.returned?.[name] === undefined && (written.length === 0 || inferred?.status === 'rejected');
    if (!isEqual(refreshed[name], prior[name]) || isFaithful(own, wanted, held)) return false;
    if (written.length === 0 && !inferred) return !hasUnknown(wanted) || !isNull(held);
    return !hasUnknown(wanted) && canonical(wanted, true) !== canonical(held, true) && isMaterial(own, wanted, held);
  };
  return type.attributes.filter(isLeft).map(({ name }) => name);
}
