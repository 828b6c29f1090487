import type { Rule } from './rule.ts';

export const unusedConfig: Rule = {
  id: 'unused-config',
  severity: 'warning',
  summary: 'An overlay action or a config entry has no effect.',
  fix: 'Correct it or remove it.',
};
