import { extensionNamed, VALUE_KINDS } from '../extensions.ts';
import type { Rule } from './rule.ts';

export const invalidExtensionValue: Rule = {
  id: 'invalid-extension-value',
  severity: 'error',
  summary: 'An extension has a value that it cannot take, or contradicts what stands beside it.',
  fix: 'Give it the value that the message asks for, or remove it.',
  *check({ documents }) {
    for (const { node, key } of documents.extensions) {
      const extension = extensionNamed(key);
      const kind = extension && VALUE_KINDS[extension.value];
      if (!kind || kind.accepts(node[key])) continue;
      yield {
        place: { node, key },
        message: `${key} must be ${kind.expected}, not ${JSON.stringify(node[key]).slice(0, 80)}.`,
      };
    }
  },
};
