import type { Analysis } from '../compiler/analysis.ts';
import type { Operation } from '../model/index.ts';

function brief({ method, path }: Operation): { method: string; path: string } {
  return { method, path };
}

export function jsonReport({ model, cards, findings }: Analysis): string {
  const assumptions = new Map(cards.flatMap((card) => card.resources.map((name) => [name, card.assumptions])));
  const report = {
    resources: model.resources.map(({ name, operations, importAttributes }) => ({
      name,
      operations: Object.fromEntries(
        Object.entries(operations).map(([action, operation]) => [action, brief(operation)]),
      ),
      importId: importAttributes.join('/'),
      assumptions: assumptions.get(name) ?? [],
    })),
    dataSources: model.dataSources.map(({ name, kind, read }) => ({ name, kind, operations: { read: brief(read) } })),
    skipped: cards.flatMap(({ path, skipped }) => (skipped ? [{ path, ...skipped }] : [])),
    findings,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}
