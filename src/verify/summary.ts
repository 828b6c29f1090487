import { plainLine } from '../report/escape.ts';
import type { Paint } from '../report/text.ts';
import { STEPS } from './advice.ts';
import type { Result } from './trial.ts';
import { INTERRUPTED } from './verify.ts';

/** A run in which nothing was tried proves nothing, so it does not pass. */
export function passed(results: Result[]): boolean {
  return (
    results.some(({ steps }) => steps.create) &&
    results.every(({ failures, skipped }) => failures.length === 0 && skipped !== INTERRUPTED)
  );
}

export function summarise(results: Result[], paint: Paint): string {
  const width = Math.max(8, ...results.map(({ resource }) => resource.length)) + 2;
  const cell = (outcome: string | undefined): string =>
    paint(
      outcome === 'ok' ? 'green' : outcome ? 'red' : 'dim',
      (outcome === 'failed' ? 'FAILED' : (outcome ?? '-')).padEnd(9),
    );
  const table = [
    paint('bold', 'resource'.padEnd(width) + STEPS.map((step) => step.padEnd(9)).join('')),
    ...results.map(
      ({ resource, steps, skipped }) =>
        resource.padEnd(width) +
        (skipped && !steps.create ? `skipped: ${skipped}` : STEPS.map((step) => cell(steps[step])).join('')),
    ),
  ];
  const failures = results.flatMap(({ resource, failures: own }) =>
    own.map(({ step, problem, fix }) => `${resource}, ${step}: ${plainLine(problem)}\n  likely fix: ${fix}`),
  );
  const left = results.flatMap(({ resource, leftBehind }) =>
    leftBehind ? [`  ${resource}: ${plainLine(leftBehind)}`] : [],
  );
  const ending =
    left.length > 0
      ? `Could not be cleaned up:\n${left.join('\n')}`
      : results.some(({ steps }) => steps.create)
        ? 'Everything that was created has been destroyed.'
        : 'Nothing was tried.';
  return `${[table.map((line) => line.trimEnd()).join('\n'), ...failures, ending].join('\n\n')}\n`;
}
