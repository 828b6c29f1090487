import type { Rule } from './rule.ts';

export const configMismatch: Rule = {
  id: 'config-mismatch',
  severity: 'error',
  summary:
    'The config file names a resource, operation or attribute that the spec does not have, or a step that cannot be made.',
  fix: 'Correct the name or remove the entry. "check" lists the names.',
};
