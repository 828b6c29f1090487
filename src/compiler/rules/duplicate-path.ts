import type { Rule } from './rule.ts';

export const duplicatePath: Rule = {
  id: 'duplicate-path',
  severity: 'error',
  summary:
    'Two paths differ only in parameter names or a trailing slash, and both define an operation that a resource needs.',
  fix: 'Remove one of the two, from the spec or with an overlay.',
};
