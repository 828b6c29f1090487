import { MODEL_FORMAT_VERSION, type Model } from './model.ts';

/** A model that a release carried, or what is wrong with it. Migrations from earlier formats belong here. */
export function openModel(stored: unknown): Model | { problem: string } {
  const { formatVersion, provider, resources, dataSources } = (stored ?? {}) as Partial<Record<keyof Model, unknown>>;
  if (typeof formatVersion === 'number' && formatVersion > MODEL_FORMAT_VERSION) {
    return {
      problem: `has format ${formatVersion}, and this release reads up to ${MODEL_FORMAT_VERSION}. Upgrade openapi-provider`,
    };
  }
  const isWhole =
    formatVersion === MODEL_FORMAT_VERSION &&
    typeof provider === 'object' &&
    Array.isArray(resources) &&
    Array.isArray(dataSources);
  return isWhole ? (stored as Model) : { problem: "is not a provider's model. Use the _model.json of a release" };
}
