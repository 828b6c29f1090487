import type { Step } from '../../model/index.ts';
import type { RemoteObject } from './remote-object.ts';
import { NO_INTENT, type Run } from './run.ts';
import { sendCall } from './steps/call.ts';
import { sendChange } from './steps/change.ts';
import { sendCreate } from './steps/create.ts';
import { sendDelete } from './steps/delete.ts';
import { awaitGone } from './steps/gone.ts';
import { awaitIdle } from './steps/idle.ts';
import { awaitJobs } from './steps/job.ts';
import { readPart } from './steps/part.ts';
import { readObject } from './steps/read.ts';
import { awaitSettled } from './steps/settled.ts';
import { sendUpdate } from './steps/update.ts';

type Taker<Kind> = (step: Step & { kind: Kind }, run: Run) => Promise<void>;

const STEPS: { [Kind in Step['kind']]: Taker<Kind> } = {
  create: sendCreate,
  update: sendUpdate,
  delete: sendDelete,
  call: sendCall,
  change: sendChange,
  job: awaitJobs,
  idle: awaitIdle,
  settled: awaitSettled,
  gone: awaitGone,
  read: readObject,
  part: readPart,
};

/** A run that has taken no step yet. */
export function newRun(remote: RemoteObject, intent = NO_INTENT): Run {
  const run: Run = {
    remote,
    intent,
    warnings: [],
    done: new Map(),
    footprints: new Map(),
    async take(steps) {
      for (const step of steps) if (!run.isGone) await (STEPS[step.kind] as Taker<Step['kind']>)(step, run);
    },
  };
  return run;
}
