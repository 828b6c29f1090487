import type { Rule } from './rule.ts';

export const emptyProvider: Rule = {
  id: 'empty-provider',
  severity: 'error',
  summary: 'The spec gives no resource and no data source.',
  fix: 'Add POST /things with GET /things/{id}, or bind operations under "resources" in the config file.',
};
