import { closest } from 'fastest-levenshtein';
import { EXTENSIONS, extensionNamed, PREFIX } from '../extensions.ts';
import type { Rule } from './rule.ts';

export const unknownExtension: Rule = {
  id: 'unknown-extension',
  severity: 'error',
  summary: 'A key that starts with `x-terraform` is no known extension.',
  fix: 'Correct its spelling, or remove it.',
  *check({ documents }) {
    for (const { node, key } of documents.extensions) {
      if (extensionNamed(key)) continue;
      const typed = key.toLowerCase().replaceAll('_', '-').slice(PREFIX.length);
      const names = Object.keys(EXTENSIONS);
      const meant = names.find((name) => name.endsWith(`-${typed}`)) ?? closest(typed, names);
      yield { place: { node, key }, message: `${key} is not an extension. Did you mean ${PREFIX}${meant}?` };
    }
  },
};
