import type { Reply } from '../api/reply.ts';
import type { Value } from '../values/value.ts';

export interface Write {
  kind: 'write';
  sent: Value | undefined;
  /** It is the resource's own create call. */
  isCreate: boolean;
  /** Its answer, once the API is known to have accepted it. */
  accepted?: Reply;
  mayHaveWorked: boolean;
}

/** One thing that a hook did. */
export type Deed = { kind: 'read'; reply?: Reply; isOwnRead: boolean } | Write | { kind: 'next' };

/** What a hook has done, in order. A `next` stands where it ended. */
export class Deeds {
  readonly all: Deed[] = [];

  add<Own extends Deed>(deed: Own): Own {
    this.all.push(deed);
    return deed;
  }

  get #sinceNext(): Deed[] {
    return this.all.slice(this.all.findLastIndex(({ kind }) => kind === 'next') + 1);
  }

  get writes(): Write[] {
    return this.all.filter((deed) => deed.kind === 'write');
  }

  /** The last accepted write since the last `next`. */
  get lastWrite(): Reply | undefined {
    return this.#sinceNext.flatMap((deed) => (deed.kind === 'write' && deed.accepted) || []).at(-1);
  }

  /** Since the last `next`. */
  get mayHaveWritten(): boolean {
    return this.#sinceNext.some((deed) => deed.kind === 'write' && deed.mayHaveWorked);
  }

  /** What `next` last read may be out of date. A write before it may have left the object busy. */
  get goBeyondNext(): boolean {
    return this.#sinceNext.length > 0 || this.writes.length > 0;
  }

  /** The last successful answer to the resource's own read. */
  get ownRead(): Reply | undefined {
    return this.all
      .flatMap((deed) => (deed.kind === 'read' && deed.isOwnRead && deed.reply) || [])
      .findLast(({ status }) => status < 300);
  }
}
