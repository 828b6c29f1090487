import type { Analysis } from '../compiler/analysis.ts';
import { RULES } from '../compiler/rules/index.ts';
import { packageVersion } from '../package-files.ts';

/** In SARIF, square brackets make a link. */
function message(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, '\\$&') };
}

function uriOf(file: string): string {
  return /^https?:\/\//.test(file) ? file : file.split('/').map(encodeURIComponent).join('/');
}

export function sarifReport({ findings }: Analysis): string {
  const rules = RULES.map(({ id, severity, summary, fix }) => ({
    id,
    shortDescription: { text: summary },
    help: { text: fix },
    defaultConfiguration: { level: severity },
  }));
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: RULES.findIndex(({ id }) => id === finding.rule),
    level: finding.severity,
    message: message(`${finding.message} ${finding.fix}`),
    locations: [
      { physicalLocation: { artifactLocation: { uri: uriOf(finding.file) }, region: { startLine: finding.line } } },
    ],
  }));
  const run = { tool: { driver: { name: 'openapi-provider', version: packageVersion(), rules } }, results };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
