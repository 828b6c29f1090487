import type { Rule } from './rule.ts';

export const blindRead: Rule = {
  id: 'blind-read',
  severity: 'warning',
  summary: "A resource's read returns none of its arguments, so a plan never shows a change made elsewhere.",
  fix: 'Say where the object is with "read.envelope", or where an argument is with "read_from", under "resources" in the config file.',
};
