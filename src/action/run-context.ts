import type { AnalyseOptions } from '../compiler/analysis.ts';
import type { GitHub } from '../github/client.ts';
import type { Event } from './event.ts';
import type { Settings } from './settings.ts';

export interface Run {
  settings: Settings;
  event: Event;
  github: GitHub;
}

export function readingOptions({ settings, event }: Run): AnalyseOptions {
  return {
    spec: settings.spec,
    config: settings.config,
    confine: { root: event.workspace, urls: settings.allowedUrls },
  };
}
