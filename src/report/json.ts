import type { Analysis } from '../compiler/analysis.ts';
import { flattened, type Operation, type Resource, type Step, sideCallOf } from '../model/index.ts';
import { replacingArguments, waitsOf } from './behaviour.ts';

function brief({ method, path }: Operation): { method: string; path: string } {
  return { method, path };
}

function briefStep(step: Step, { operations }: Resource): object {
  const { kind } = step;
  const call =
    kind === 'create' || kind === 'read' || kind === 'update' || kind === 'delete'
      ? operations[kind]
      : sideCallOf(step);
  return { kind, ...(call && brief(call)), attributes: kind === 'change' ? step.attributes : undefined };
}

export function jsonReport({ model, cards, findings }: Analysis): string {
  const cardOf = new Map(cards.flatMap((card) => card.resources.map((name) => [name, card])));
  const report = {
    resources: model.resources.map((resource) => ({
      name: resource.name,
      operations: Object.fromEntries(
        Object.entries(resource.operations).map(([action, operation]) => [action, brief(operation)]),
      ),
      steps: Object.fromEntries(
        Object.entries(resource.steps).map(([action, steps]) => [
          action,
          flattened(steps).map((step) => briefStep(step, resource)),
        ]),
      ),
      hooks: resource.hooked ?? [],
      waitsFor: waitsOf(resource, String),
      replacedBy: replacingArguments(resource.schema),
      importId: resource.importAttributes.join('/'),
      assumptions: cardOf.get(resource.name)?.assumptions ?? [],
      inferences: cardOf.get(resource.name)?.inferences ?? [],
    })),
    dataSources: model.dataSources.map(({ name, kind, read }) => ({ name, kind, operations: { read: brief(read) } })),
    skipped: cards.flatMap(({ path, skipped }) => (skipped ? [{ path, ...skipped }] : [])),
    findings,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}
