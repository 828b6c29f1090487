import type { Rule } from './rule.ts';

export const pollingWithoutStatus: Rule = {
  id: 'polling-without-status',
  severity: 'error',
  summary: 'An operation is polled, and the object has no status to poll.',
  fix: 'Add a "status" property to the read response, or mark one with x-terraform-field-status.',
};
