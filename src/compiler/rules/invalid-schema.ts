import type { Rule } from './rule.ts';

export const invalidSchema: Rule = {
  id: 'invalid-schema',
  severity: 'error',
  summary: 'The compiler made a schema that Terraform would refuse. It is left out.',
  fix: 'Ignore the attribute or exclude the resource in the config file, and report the spec to this project.',
};
