import { MODEL_FORMAT_VERSION, type Model, type Resource } from './model.ts';
import type { Operation } from './operation.ts';
import type { MainCall, Operations, StatusWait, Steps } from './step.ts';

/** The steps of a resource that is its main calls and no more. */
function plainSteps({ create, update, delete: remove }: Operations): Steps {
  const calling = (kind: MainCall['kind'], operation: Operation | undefined): MainCall[] => {
    if (!operation) return [];
    const { polling } = operation;
    const wait: StatusWait = { kind: kind === 'delete' ? 'gone' : 'settled', ...(polling && { polling }) };
    return [{ kind, waits: [{ kind: 'job' }, wait] }];
  };
  return {
    create: [...calling('create', create), ...calling('update', update)],
    read: [{ kind: 'read' }],
    update: [{ kind: 'read' }, ...calling('update', update)],
    delete: calling('delete', remove),
  };
}

/** A model of any earlier format, in today's. Format 1 had no steps: its main calls were all that there was. */
export function migrated(model: Model): Model {
  if (model.formatVersion >= MODEL_FORMAT_VERSION) return model;
  const resources = model.resources.map((resource) => ({ ...resource, steps: plainSteps(resource.operations) }));
  return { ...model, formatVersion: MODEL_FORMAT_VERSION, resources };
}

/** A model that a release carried, or what is wrong with it. */
export function openModel(stored: unknown): Model | { problem: string } {
  const { formatVersion, provider, resources, dataSources } = (stored ?? {}) as Partial<Record<keyof Model, unknown>>;
  if (typeof formatVersion === 'number' && formatVersion > MODEL_FORMAT_VERSION) {
    return {
      problem: `has format ${formatVersion}, and this release reads up to ${MODEL_FORMAT_VERSION}. Upgrade openapi-provider`,
    };
  }
  const isWhole =
    (formatVersion === 1 || formatVersion === MODEL_FORMAT_VERSION) &&
    typeof provider === 'object' &&
    Array.isArray(resources) &&
    resources.every((resource?: Partial<Resource>) => resource?.operations?.create) &&
    Array.isArray(dataSources);
  return isWhole
    ? migrated(stored as Model)
    : { problem: "is not a provider's model. Use the _model.json of a release" };
}
