import { escapeRegExp } from '../../text.ts';
import { placeInConfig } from '../config/load.ts';
import type { Context } from '../context.ts';
import { shapeOf } from '../paths.ts';
import { unusedConfig } from '../rules/unused-config.ts';

interface Pattern {
  list: 'include' | 'exclude';
  index: number;
  text: string;
  expression: RegExp;
  used: boolean;
}

/** Applies `include` and `exclude`. It comes after naming, so that selecting less renames nothing. */
export class Selection {
  readonly #context: Context;
  readonly #patterns: Pattern[];

  constructor(context: Context) {
    this.#context = context;
    this.#patterns = (['include', 'exclude'] as const).flatMap((list) =>
      (context.config[list] ?? []).map((text, index) => {
        const literals = (text.startsWith('/') ? shapeOf(text) : text).split(/\*+/).map(escapeRegExp);
        return { list, index, text, expression: new RegExp(`^${literals.join('.*')}$`), used: false };
      }),
    );
  }

  #matching(names: string[], paths: string[]): Pattern[] {
    const shapes = paths.map(shapeOf);
    const matching = this.#patterns.filter(({ text, expression }) =>
      (text.startsWith('/') ? shapes : names).some((known) => expression.test(known)),
    );
    for (const pattern of matching) pattern.used = true;
    return matching;
  }

  /** Whether something known by these names and paths is left out by name, and not just missing from `include`. */
  excludes(names: string[], paths: string[]): boolean {
    return this.#matching(names, paths).some(({ list }) => list === 'exclude');
  }

  /** Whether it is wanted. */
  keeps(names: string[], paths: string[]): boolean {
    const matching = this.#matching(names, paths);
    const isIncluded = this.#context.config.include === undefined || matching.some(({ list }) => list === 'include');
    return isIncluded && !matching.some(({ list }) => list === 'exclude');
  }

  reportUnused(): void {
    for (const { list, index, text } of this.#patterns.filter(({ used }) => !used)) {
      this.#context.findings.add(
        unusedConfig,
        placeInConfig(this.#context, list, String(index)),
        `"${text}" in "${list}" matches nothing.`,
      );
    }
  }
}
