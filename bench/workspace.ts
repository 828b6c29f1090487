import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { analyse } from '../src/compiler/analyse.ts';
import { writeFile } from '../src/files.ts';
import type { Model } from '../src/model/index.ts';
import { devOverrides, writeDevProvider } from '../src/release/dev.ts';
import { requiredProviders } from '../src/report/examples/hcl.ts';

const root = mkdtempSync(join(tmpdir(), 'openapi-provider-bench-'));
process.once('exit', () => rmSync(root, { recursive: true, force: true }));

export const newFolder = (): string => mkdtempSync(join(root, 'f'));

export function specFile(text: string): string {
  const file = join(newFolder(), 'openapi.json');
  writeFile(file, text);
  return file;
}

/** A provider called `wide`, for this spec. */
export async function writeProvider(spec: string, config?: object): Promise<{ folder: string; model: Model }> {
  const [folder, analysis] = [
    newFolder(),
    await analyse({ spec: specFile(spec), config: config && specFile(JSON.stringify(config)) }),
  ];
  await writeDevProvider(analysis, 'wide', folder);
  return { folder, model: analysis.model };
}

export interface Workspace {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

/** Where Terraform finds this configuration and the provider in `providerFolder`. */
export function writeWorkspace(providerFolder: string, configuration: string): Workspace {
  const cwd = newFolder();
  writeFile(join(cwd, 'main.tf'), `${requiredProviders('wide', 'local/wide')}\n${configuration}\n`);
  writeFile(join(cwd, 'rc'), devOverrides('local/wide', providerFolder));
  const env = { PATH: process.env.PATH, HOME: root, TF_CLI_CONFIG_FILE: join(cwd, 'rc'), CHECKPOINT_DISABLE: '1' };
  return { cwd, env };
}
