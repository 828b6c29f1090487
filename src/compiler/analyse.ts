import { bundleSpec } from '../spec/bundle.ts';
import { loadSpec } from '../spec/load.ts';
import { type Access, isWebUrl, Reader, toUrl } from '../spec/reader.ts';
import type { AnalyseOptions, Analysis } from './analysis.ts';
import { compile } from './compile.ts';
import { loadSettings, type Settings, serialiseSettings } from './config/load.ts';
import { editionHas } from './editions.ts';
import { Findings } from './findings.ts';
import { withExampleShapes } from './patterns/example-shape.ts';
import { unusedConfig } from './rules/unused-config.ts';

export function analyse(options: AnalyseOptions): Promise<Analysis> {
  return analyseFrom(options, undefined);
}

/** With `files`, the spec and the config are read from there and not from the disk. */
export async function analyseFrom(
  { spec, config, confine }: AnalyseOptions,
  files: Access['files'],
): Promise<Analysis> {
  const ownOrigin = isWebUrl(spec) ? [toUrl(spec).origin] : [];
  const reader = new Reader({
    files,
    confine: confine && { root: confine.root, urls: [...confine.urls, ...ownOrigin] },
  });
  return analyseWith(spec, await loadSettings(config, reader), reader);
}

export async function analyseWith(spec: string, settings: Settings, reader: Reader): Promise<Analysis> {
  const { config, document, overlays } = settings;
  const { api, idleActions } = await loadSpec(toUrl(spec), reader, overlays);
  const findings = new Findings();
  for (const { place, target } of idleActions)
    findings.add(unusedConfig, place, `The overlay's target ${target} matches nothing.`);
  const described = editionHas(config, 'readsExamples') ? withExampleShapes(api) : api;
  const { model, cards } = compile({ ...settings, api: described, findings });
  return {
    model,
    cards,
    findings: findings.finish([...api.documents.all, ...(document ? [document] : []), ...overlays], config.rules),
    hasConfig: document !== undefined,
    providerName: config.provider.name,
    verify: Object.fromEntries(Object.entries(config.resources).map(([name, entry]) => [name, entry.verify ?? {}])),
    sources: async () => ({ spec: await bundleSpec(api.documents), settings: serialiseSettings(settings) }),
  };
}
