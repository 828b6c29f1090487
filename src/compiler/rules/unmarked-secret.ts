import type { Rule } from './rule.ts';

export const unmarkedSecret: Rule = {
  id: 'unmarked-secret',
  severity: 'warning',
  summary: 'A property looks like a secret, and is shown in plans.',
  fix: 'Set x-terraform-sensitive to true, or to false if it is no secret. Edition 2 hides it by itself.',
};
