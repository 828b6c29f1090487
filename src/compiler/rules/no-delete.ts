import type { Rule } from './rule.ts';

export const noDelete: Rule = {
  id: 'no-delete',
  severity: 'warning',
  summary: 'A resource has no delete operation, so Terraform cannot destroy it.',
  fix: 'Add DELETE on the item, or bind another operation with "resources.NAME.delete" in the config file.',
};
