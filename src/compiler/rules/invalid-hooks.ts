import type { Rule } from './rule.ts';

export const invalidHooks: Rule = {
  id: 'invalid-hooks',
  severity: 'error',
  summary: 'The hooks file cannot be bundled, or names a resource or a hook that does not exist.',
  fix: 'Correct that line.',
};
