import type { Operation, Step, Wait } from '../../model/index.ts';
import type { Reply } from '../api/reply.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Guess, Note } from '../reconcile/memory.ts';
import type { Fields, Value } from '../values/value.ts';
import type { Creation } from './ids/recognise.ts';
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

/** A call that the API accepted. */
export interface Accepted {
  operation: Operation;
  reply: Reply;
  waits: Wait[];
  /** Where the job that it started can be followed. */
  jobUrl?: string;
}

/** An object that this run created. */
export interface Newcomer extends Creation {
  /** The ids that it may have, while no read has recognised it at one. */
  guesses: Guess[];
  jobUrl?: string;
}

/** How far a list of steps has come. Whatever fails, what is noted here is true of the object. */
export interface Run {
  readonly remote: RemoteObject;
  readonly intent: Intent;
  readonly warnings: Diagnostic[];
  /** The object at the first read, and at the last. */
  before?: Value;
  current?: Value;
  /** The object in the last answer to a main call. */
  echo?: Value;
  newcomer?: Newcomer;
  /** The call that the waits are about. */
  accepted?: Accepted;
  isGone?: boolean;
  take(steps: Step[]): Promise<void>;
}

/** Takes the waits that follow a call. */
export function awaitOutcome(run: Run, accepted: Accepted): Promise<void> {
  run.accepted = accepted;
  return run.take(accepted.waits);
}
