import type { Rule } from './rule.ts';

export const nearMiss: Rule = {
  id: 'near-miss',
  severity: 'warning',
  summary: 'A group of paths looks like a resource, and is not one.',
  fix: 'Add the missing operation, or bind it under "resources" in the config file.',
};
