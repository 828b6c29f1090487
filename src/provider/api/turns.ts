import type { Deadline } from './deadline.ts';

/** A write that is under way, with all that it waits for. */
export interface Turn {
  /** What it belongs to, from the narrowest: its parent, its type, the whole API. */
  readonly scopes: string[];
  /** The scopes of the writes that were under way at the same time. */
  readonly rivals: Set<string>;
  wasDelayed: boolean;
}

/** Lets writes run side by side, except within a scope that was found to take one at a time. */
export class Turns {
  readonly #serial = new Set<string>();
  readonly #active = new Set<Turn>();
  /** In the order in which they came, each with what starts it. */
  readonly #waiting = new Map<Turn, () => void>();

  serialise(scope: string): void {
    this.#serial.add(scope);
  }

  async during<T>(scopes: string[], deadline: Deadline, work: (turn: Turn) => Promise<T>): Promise<T> {
    const turn: Turn = { scopes, rivals: new Set(), wasDelayed: false };
    const started = new Promise<void>((start) => this.#waiting.set(turn, start));
    try {
      this.#admit();
      if (!this.#active.has(turn)) {
        turn.wasDelayed = true;
        deadline.awaited = 'It was waiting for its turn, as the API takes one such write at a time.';
        await deadline.standBy(started);
        deadline.awaited = undefined;
      }
      return await work(turn);
    } finally {
      this.#waiting.delete(turn);
      this.#active.delete(turn);
      this.#admit();
    }
  }

  #admit(): void {
    const taken = new Set([...this.#active].flatMap(({ scopes }) => scopes));
    for (const [turn, start] of this.#waiting) {
      const isHeldUp = turn.scopes.some((scope) => this.#serial.has(scope) && taken.has(scope));
      // One that waits also holds up those behind it, or it might never have its turn.
      for (const scope of turn.scopes) taken.add(scope);
      if (isHeldUp) continue;
      for (const other of this.#active) {
        for (const scope of other.scopes) turn.rivals.add(scope);
        for (const scope of turn.scopes) other.rivals.add(scope);
      }
      this.#waiting.delete(turn);
      this.#active.add(turn);
      start();
    }
  }
}
