import { type Location, locate } from '../spec/locate.ts';
import { compareText, type Place } from '../spec/raw.ts';
import type { Document } from '../spec/reader.ts';
import type { Finding, Severity } from './analysis.ts';
import { groupBy } from './compact.ts';
import { brokenReference } from './rules/broken-reference.ts';
import type { Rule, Violation } from './rules/rule.ts';
import { specDefect } from './rules/spec-defect.ts';

export type Report = Violation & { rule: Rule };

/** Collects what the rules find. */
export class Findings {
  readonly #reports: Report[] = [];
  /** Of the places that are in no document. */
  readonly #locations = new Map<object, Location>();

  add(rule: Rule, place: Place, message: string, fix?: string): void {
    this.#reports.push({ rule, place, message, fix });
  }

  /** For a file that is neither the spec nor the config. */
  addAt(rule: Rule, location: Location, message: string, fix?: string): void {
    this.#locations.set(location, location);
    this.add(rule, { node: location }, message, fix);
  }

  /** Each finding once, located, with the severity that the config gives its rule. */
  finish(documents: Document[], severities: Record<string, Severity | 'off' | undefined>): Finding[] {
    const distinct = [...groupBy(this.#reports, (report) => report.place.node).values()].flatMap((atNode) => {
      // A broken reference that a resource needs is not also a defect that was worked around.
      const kept = atNode.some(({ rule }) => rule === brokenReference)
        ? atNode.filter(({ rule }) => rule !== specDefect)
        : atNode;
      return [
        ...new Map(kept.map((report) => [`${report.rule.id} ${report.place.key} ${report.message}`, report])).values(),
      ];
    });
    const active = distinct.flatMap((report) => {
      const severity = severities[report.rule.id] ?? report.rule.severity;
      return severity === 'off' ? [] : [{ ...report, severity }];
    });
    const locations = locate(
      documents,
      active.map((report) => report.place),
    );
    const findings = active.map(({ rule, place, severity, message, fix = rule.fix }, index): Finding => {
      const { file = '', line = 1 } = this.#locations.get(place.node) ?? locations[index] ?? {};
      return { rule: rule.id, severity, message, fix, file, line };
    });
    return findings.sort(
      (a, b) =>
        compareText(a.severity, b.severity) ||
        compareText(a.file, b.file) ||
        a.line - b.line ||
        compareText(a.message, b.message),
    );
  }
}
