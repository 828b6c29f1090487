import { createHash } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { InputError } from '../../errors.ts';
import { expectedAt, type HookBundle, type Model, problemWithHookKey, VERBS } from '../../model/index.ts';
import { nameOf, type Reader } from '../../spec/reader.ts';
import { groupBy } from '../compact.ts';
import { placeInConfig, type Settings } from '../config/load.ts';
import type { Findings } from '../findings.ts';
import { suggestion } from '../names.ts';
import { invalidHooks } from '../rules/invalid-hooks.ts';
import type { HookKey } from './outline.ts';

export interface LoadedHooks {
  /** Absent when they cannot be bundled. */
  bundle?: HookBundle;
  digest: string;
  hooked: Settings['hooked'];
  /** Reports the keys that name nothing. */
  checkAgainst(model: Model): void;
}

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

function hookedIn(keys: HookKey[]): Settings['hooked'] {
  const byResource = groupBy(
    keys.filter(({ path }) => path.length === 3),
    ({ path }) => path[1] ?? '',
  );
  return Object.fromEntries(
    [...byResource].map(([name, own]) => [name, VERBS.filter((verb) => own.some(({ path }) => path[2] === verb))]),
  );
}

/** Bundles the hooks file that the config names. None of it is run. */
export async function loadHooks(
  settings: Settings,
  reader: Reader,
  findings: Findings,
): Promise<LoadedHooks | undefined> {
  const { config, document } = settings;
  if (config.hooks === undefined || !document) return undefined;
  if (document.url.protocol !== 'file:')
    throw new InputError(`${document.name} names hooks, so it must be a file. Download it with its hooks file.`);
  const written = dirname(fileURLToPath(document.url));
  // Imports lead to real paths, so only from a real folder are they the same on every machine.
  const folder = await realpath(written).catch(() => written);
  const [{ bundleHooks }, { outlineOf }] = await Promise.all([import('./bundle.ts'), import('./outline.ts')]);
  const bundle = await bundleHooks(resolve(folder, config.hooks), folder, reader);
  if (Array.isArray(bundle)) {
    for (const { file, line, message, fix } of bundle) {
      if (file !== undefined) findings.addAt(invalidHooks, { file, line }, message, fix);
      else findings.add(invalidHooks, placeInConfig(settings, 'hooks'), message, 'Give its path from the config file.');
    }
    return { digest: digestOf(JSON.stringify(bundle)), hooked: {}, checkAgainst: () => {} };
  }
  const keys = outlineOf(bundle);
  const checkAgainst = ({ resources }: Model): void => {
    const names = resources.map(({ name }) => name);
    for (const { path, holds, source, line } of keys) {
      const problem = path.length > 0 ? problemWithHookKey(path, (name) => names.includes(name)) : undefined;
      const [, name = ''] = path;
      const file = nameOf(pathToFileURL(resolve(folder, source)));
      const expected = expectedAt(path);
      if (problem === undefined) {
        if (holds && holds !== expected.holds) findings.addAt(invalidHooks, { file, line }, expected.problem);
        continue;
      }
      if (path.length !== 2) findings.addAt(invalidHooks, { file, line }, problem, 'Correct its name, or move it out.');
      else {
        const bare = names.find((own) => name.endsWith(`_${own}`));
        const fix = 'Use its name without the provider\'s prefix. "check" lists the names.';
        findings.addAt(invalidHooks, { file, line }, problem + suggestion(bare ?? name, names), fix);
      }
    }
  };
  return { bundle, digest: digestOf(bundle.code), hooked: hookedIn(keys), checkAgainst };
}
