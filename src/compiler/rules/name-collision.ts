import type { Rule } from './rule.ts';

export const nameCollision: Rule = {
  id: 'name-collision',
  severity: 'error',
  summary: 'Two resources, or two attributes named by hand, have the same name.',
  fix: 'Name one differently: with x-terraform-resource-name or x-terraform-field-name, or with "resources.NAME.path" in the config file.',
};
