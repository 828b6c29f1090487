import type { Rule } from './rule.ts';

export const providerTooLarge: Rule = {
  id: 'provider-too-large',
  severity: 'error',
  summary: "The provider's schema would be larger than the 64 MiB that Terraform accepts.",
  fix: 'Select less with "include" or "exclude" in the config file, or lower "max_attributes".',
};
