import type { Rule } from './rule.ts';

export const assumption: Rule = {
  id: 'assumption',
  severity: 'warning',
  summary: 'The spec leaves something open, and the compiler had to choose.',
  fix: 'Confirm or override the choice in the config file, as the message says.',
};
