import type { SourceMap } from 'node:module';
import { escapeRegExp } from '../../text.ts';

/** Turns places in the bundled hooks into those in their authors' files, such as `hooks.ts:12`. */
export class Places {
  readonly #code: string;
  readonly #frame: RegExp;
  readonly #open: () => SourceMap;
  #map: SourceMap | undefined;

  /** `open` is called at the first error. */
  constructor(filename: string, code: string, open: () => SourceMap) {
    this.#code = code;
    this.#frame = new RegExp(`${escapeRegExp(filename)}:(\\d+):(\\d+)`, 'g');
    this.#open = open;
  }

  #at(line: number, column: number): string[] {
    this.#map ??= this.#open();
    const entry = this.#map.findEntry(line - 1, column - 1);
    return 'originalSource' in entry ? [`${entry.originalSource}:${entry.originalLine + 1}`] : [];
  }

  /** The innermost place of an error's stack that is in no package. */
  ofError(thrown: unknown): string | undefined {
    const frames = [...String((thrown as Partial<Error> | undefined)?.stack).matchAll(this.#frame)];
    return frames
      .flatMap(([, line, column]) => this.#at(Number(line), Number(column)))
      .find((place) => !place.includes('node_modules/'));
  }

  /** Where a function is written. Of two that are written alike, it may give the other. */
  ofFunction(written: object): string | undefined {
    const at = this.#code.indexOf(String(written));
    const lines = this.#code.slice(0, at).split('\n');
    return at === -1 ? undefined : this.#at(lines.length, (lines.at(-1)?.length ?? 0) + 1)[0];
  }
}
