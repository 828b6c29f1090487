import type { Rule } from './rule.ts';

/** What a workflow runs for the packages that hooks import. It runs no code of theirs. */
export const INSTALL_COMMAND = 'npm ci --omit=dev --ignore-scripts';

export const invalidHooks: Rule = {
  id: 'invalid-hooks',
  severity: 'error',
  summary: 'The hooks file cannot be bundled, or names a resource or a hook that does not exist.',
  fix: 'Correct that line.',
};
