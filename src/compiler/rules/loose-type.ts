import type { Rule } from './rule.ts';

export const looseType: Rule = {
  id: 'loose-type',
  severity: 'warning',
  summary: 'A property could only be typed as free-form.',
  fix: 'Give it a type, with properties or items.',
};
