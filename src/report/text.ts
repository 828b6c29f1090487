import type { Analysis, Card, Finding } from '../compiler/analysis.ts';
import type { Resource } from '../model/index.ts';
import { furtherCalls, pathUsers, replacingArguments, waitsOf } from './behaviour.ts';
import { plainLine } from './escape.ts';
import { type FormatOptions, headline } from './format.ts';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

const NO_CONFIG =
  'There is no config file. "openapi-provider init" writes one that gives better results, such as hidden secrets.';

export type Paint = (style: keyof typeof CODES, text: string) => string;

/** Also makes the text safe for a terminal. */
export function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\x1b[${CODES[style]}m${plainLine(text)}\x1b[0m` : plainLine(text));
}

function behaviourRows(resource: Resource): [string, string][] {
  const replacing = replacingArguments(resource.schema);
  return [
    ...furtherCalls(resource, String).map((text): [string, string] => ['also', text]),
    ...waitsOf(resource, String).map((text): [string, string] => ['waits', text]),
    ...(resource.hooked ? [['hooks', resource.hooked.join(', ')] satisfies [string, string]] : []),
    ...(replacing.length > 0
      ? [['replaced', `by a change to ${replacing.join(', ')}`] satisfies [string, string]]
      : []),
  ];
}

function cardLines(card: Card, resource: Resource | undefined, user: string | undefined, paint: Paint): string[] {
  const { path, resources, dataSources, found, missing, assumptions, inferences = [], skipped } = card;
  const isOnlyStep = user !== undefined && resources.length + dataSources.length === 0 && !skipped?.nearMiss;
  if (isOnlyStep) return [`${paint('bold', path)}  used by ${plainLine(user)}`];
  const verdict =
    resources.length > 0
      ? paint('green', `resource ${resources.join(', ')}`)
      : skipped?.nearMiss
        ? paint('yellow', 'near miss')
        : dataSources.length > 0
          ? 'data source only'
          : paint('dim', 'not used');
  const row = (label: string, text: string): string => `  ${label.padEnd(8)} ${plainLine(text)}`;
  return [
    `${paint('bold', path)}  ${verdict}`,
    ...Object.entries(found).map(([action, operation]) => row(action, `${operation.method} ${operation.path}`)),
    ...(resource ? behaviourRows(resource) : []).map(([label, text]) => row(label, text)),
    ...missing.flatMap(({ action, consequence, fix }) => [row(action, `missing: ${consequence}`), row('', fix)]),
    ...(dataSources.length > 0 ? [row('data', dataSources.join(', '))] : []),
    ...inferences.map(({ claim, evidence }) => row('inferred', `${claim}: ${evidence.join('; ')}`)),
    ...assumptions.map((text) => row('assumed', text)),
    ...(skipped ? [row('why', `No resource: ${skipped.reason}.`)] : []),
    ...(skipped?.fix ? [row('fix', skipped.fix)] : []),
  ];
}

export function findingLines({ file, line, severity, message, rule, fix }: Finding, paint: Paint): string[] {
  return [
    `${plainLine(file)}:${line}: ${paint(severity === 'error' ? 'red' : 'yellow', severity)}: ${plainLine(message)} ${paint('dim', `[${rule}]`)}`,
    `  fix: ${plainLine(fix)}`,
  ];
}

export function textReport(analysis: Analysis, { colour }: FormatOptions): string {
  const paint = painter(colour);
  // What matters most comes last, where a terminal shows it.
  const rank = ({ resources, skipped, dataSources }: Card): number =>
    resources.length > 0 ? 2 : skipped?.nearMiss ? 3 : Math.sign(dataSources.length);
  const resources = new Map(analysis.model.resources.map((resource) => [resource.name, resource]));
  const users = pathUsers(analysis.model);
  const cards = analysis.cards
    .toSorted((a, b) => rank(a) - rank(b))
    .map((card) => cardLines(card, resources.get(card.resources[0] ?? ''), users.get(card.path), paint));
  const findings = analysis.findings
    .toSorted((a, b) => Number(a.severity === 'error') - Number(b.severity === 'error'))
    .flatMap((finding) => findingLines(finding, paint));
  const hint = analysis.hasConfig === false ? [NO_CONFIG] : [];
  const blocks = [...cards, findings, [...hint, paint('bold', headline(analysis))]];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
