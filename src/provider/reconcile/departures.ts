import type { Attribute, ValueType } from '../../model/index.ts';
import { type Diagnostic, warning } from '../diagnostic.ts';
import { type AttributePath, formatPath, isNull, isScalar, type Value } from '../values/value.ts';
import { isRespelling } from './likeness.ts';
import { abbreviates, looksHashed, looksMasked, maybeSecret } from './masked-secrets.ts';
import type { Disagreement } from './memory.ts';
import { isSameInNotation } from './spellings.ts';

/** A value that the API holds differently from how it was sent. */
export interface Departure {
  path: AttributePath;
  type: ValueType;
  sent: Value | undefined;
  /** Undefined for an item or an entry that it did not keep. */
  stored: Value | undefined;
  /** The write before did not leave it so. */
  isNew: boolean;
}

/** Whether an answer says something else than was sent, and not the same in other words, or nothing. */
export function isMaterial(type: ValueType, sent: Value, answer: Value | undefined): boolean {
  // An object that is withheld as a whole may hold only secrets.
  if (isNull(answer)) return answer !== undefined && type.kind !== 'object';
  return !looksMasked(answer) && !isRespelling(sent, answer) && !isSameInNotation(sent, answer);
}

/** A secret is usually stored as a hash, or not shown at all, which is nothing to warn of. */
export function isExpectedOf(attribute: Attribute, { sent, stored }: Departure): boolean {
  if (attribute.sensitive || (attribute.unreturned && isNull(stored))) return true;
  return maybeSecret(attribute) && (isNull(stored) || looksHashed(stored) || abbreviates(stored, sent));
}

export function disagreementsOf(departures: Departure[]): Disagreement[] | undefined {
  return departures.length > 0 ? departures.map(disagreementOf) : undefined;
}

function disagreementOf({ path, type, stored }: Departure): Disagreement {
  // Free text is not shown: it may come from a variable that only Terraform knows to be sensitive.
  const isShown = isScalar(stored) && (type.kind === 'bool' || (type.kind === 'string' && type.enum !== undefined));
  return { path, held: isNull(stored) ? undefined : isShown ? JSON.stringify(stored) : 'something else' };
}

export const DEPARTURE_SUMMARY = 'The API stored a different value';

/** After the write. */
export function departureWarnings(departures: Departure[]): Diagnostic[] {
  return departures
    .filter(({ isNew }) => isNew)
    .map(disagreementOf)
    .map(({ path, held }) => {
      const what = held === undefined ? 'did not keep it' : `stored ${held}`;
      const detail = `${formatPath(path)} was sent as configured, and the API ${what}. State keeps the configured value, and each plan warns, for as long as the API answers the same.`;
      return warning(DEPARTURE_SUMMARY, detail, path);
    });
}

/** In each later plan. Terraform folds warnings that share a summary, so this one names its attribute. */
export function disagreementWarning({ path, held }: Disagreement): Diagnostic {
  const detail = `The API holds ${held ?? 'nothing'} for it, and did not take the configured value when that was applied, so no change is planned. Write the value that the API holds, or one that it accepts. If it can only be set at creation, apply with -replace.`;
  return warning(`${formatPath(path)} is not as configured`, detail, path);
}
