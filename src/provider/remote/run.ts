import type { Operation, Step, Wait } from '../../model/index.ts';
import type { Reply } from '../api/reply.ts';
import type { Diagnostic, Failure } from '../diagnostic.ts';
import { stepOf } from '../reconcile/attributes.ts';
import { type Footprint, type Guess, type Note, withoutNotesOn } from '../reconcile/memory.ts';
import type { Fields, Value } from '../values/value.ts';
import type { Creation } from './ids/recognise.ts';
import type { Sent } from './reading/stale-reads.ts';
import type { RemoteObject } from './remote-object.ts';

/** What a create or an update is to bring about. */
export interface Intent {
  planned: Fields;
  note: Note;
  config: Fields;
  /** Null in a create. */
  prior: Fields | null;
  /** The arguments that the API has yet to be told of. In a create: those that its main call does not take. */
  changed: string[];
}

export const NO_INTENT: Intent = { planned: {}, note: {}, config: {}, prior: null, changed: [] };

/** A job, by its URL or its id. */
export type Job = { url: string; id?: undefined } | { id: string; url?: undefined };

/** A call that the API accepted. */
export interface Accepted {
  operation: Operation;
  reply: Reply;
  waits: Wait[];
  jobs: Job[];
  /** The answer describes a job, and not the object. */
  isAboutJob: boolean;
  /** Of a change: the object before it, and what the reads after it should come to show. */
  before?: Value;
  sent?: Sent;
  /** The id that the object has once its jobs have succeeded. */
  newId?: string;
  /** One of its jobs was not seen to succeed. */
  isUnsure?: boolean;
}

/** An object that this run created. */
export interface Newcomer extends Creation {
  /** The ids that it may have, while no read has recognised it at one. */
  guesses: Guess[];
  jobUrl?: string;
  /** The objects like it that were there before it, where that was looked into. */
  lookalikes?: string[];
  /** The API has said that the create is complete. */
  isMade?: boolean;
  /** Nothing that was there before can be it, whatever an answer suggests. */
  isIndirect?: boolean;
  /** It is looked for in a later run, when others may have made its like. */
  isOld?: boolean;
}

/** How far a list of steps has come. Whatever fails, what is noted here is true of the object. */
export interface Run {
  readonly remote: RemoteObject;
  /** A hook may alter it before the steps are taken. */
  intent: Intent;
  readonly warnings: Diagnostic[];
  /** The changed arguments that the API has taken, each with whether `current` was read since. */
  readonly done: Map<string, boolean>;
  /** As `Memory.footprints`. */
  readonly footprints: Map<string, Footprint>;
  /** The object at the first read, and at the last. */
  before?: Value;
  current?: Value;
  /** The object in the last answer to a main call. */
  echo?: Value;
  /** The attributes that a hook returned, which count as a part of that answer. */
  returned?: Fields;
  /** An update that carries every argument was sent. */
  sentAll?: boolean;
  newcomer?: Newcomer;
  /** Noted here, as a hook may throw another error in its place. */
  failedJob?: Failure;
  /** The call that the waits are about. */
  accepted?: Accepted;
  /** The id that a job which was not seen to end may yet give the object. */
  nextId?: string;
  isGone?: boolean;
  take(steps: Step[]): Promise<void>;
}

/** Takes the waits that follow a call. */
export function awaitOutcome(run: Run, accepted: Accepted): Promise<void> {
  run.accepted = accepted;
  return run.take(accepted.waits);
}

/** The intent of a step that changes `names`. What later steps change is, to this one, not the user's. */
export function intentFor({ intent, done, remote }: Run, names: string[]): Intent {
  const isLater = (name: string): boolean => intent.changed.includes(name) && !names.includes(name) && !done.has(name);
  const later = remote.subject.type.attributes.filter(({ name }) => isLater(name) || isLater(`${name}_wo_version`));
  return {
    ...intent,
    planned: { ...intent.planned, ...Object.fromEntries(later.map(({ name }) => [name, intent.prior?.[name]])) },
    note: withoutNotesOn(intent.note, later.map(stepOf)),
    changed: names,
  };
}
