import type { Api } from '../../spec/api.ts';
import type { Place } from '../../spec/raw.ts';
import type { Severity } from '../analysis.ts';

export interface Violation {
  place: Place;
  message: string;
  /** A more exact fix than the rule's own. */
  fix?: string;
}

export interface Rule {
  id: string;
  severity: Severity;
  summary: string;
  fix: string;
  /** For what the spec alone shows. A rule without one is reported by the step that runs into it. */
  check?(api: Api): Iterable<Violation>;
}
