import type { Rule } from './rule.ts';

export const brokenReference: Rule = {
  id: 'broken-reference',
  severity: 'error',
  summary: 'A `$ref` that a resource needs leads nowhere.',
  fix: 'Correct the $ref, or add what it points at.',
};
