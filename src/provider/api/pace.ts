import { Failure } from '../diagnostic.ts';
import { log } from '../log.ts';
import type { Deadline } from './deadline.ts';

/** A wait that is worth a line in the log. */
export const LONG_WAIT_MS = 2000;

export const MORE_TIME = 'A resource\'s "timeouts" block can allow a longer wait.';

export const inSeconds = (ms: number): string => `${Math.ceil(ms / 1000)} s`;

/** The call that is to be made. `label` is its method and path, and holds no value from the configuration. */
export interface Caller {
  label: string;
  deadline: Deadline;
  /** An earlier attempt may have worked, so Ctrl-C leaves it some time. */
  isInDoubt: boolean;
}

/** Spaces calls evenly, as `requests_per_second` asks. */
export class Pace {
  readonly #gapMs: number;
  #nextAt = 0;

  constructor(perSecond: number | undefined) {
    this.#gapMs = perSecond ? 1000 / perSecond : 0;
  }

  async turn({ label, deadline, isInDoubt }: Caller): Promise<void> {
    if (this.#gapMs === 0) return;
    const wait = Math.max(this.#nextAt - Date.now(), 0);
    if (wait >= deadline.msLeft)
      throw new Failure(
        'Too many calls are waiting',
        `At this "requests_per_second", ${label} would have its turn in ${inSeconds(wait)}, and cannot wait so long. ${MORE_TIME}`,
      );
    this.#nextAt = Date.now() + wait + this.#gapMs;
    if (wait >= LONG_WAIT_MS)
      log('warn', `${label} waits ${inSeconds(wait)} for its turn, because of requests_per_second`);
    if (wait > 0)
      await deadline.explaining(
        'It was waiting for its turn under "requests_per_second".',
        deadline.sleep(wait, isInDoubt),
      );
  }
}
