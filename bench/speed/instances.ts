import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureTerraform } from '../../scripts/terraform.ts';
import { writeFile } from '../../src/files.ts';
import { type Workspace, writeWorkspace } from '../workspace.ts';
import { memoryProbe, type Run, timed } from './measure.ts';

export const terraform = await ensureTerraform();

export const instances = (folder: string, count: number): Workspace =>
  writeWorkspace(folder, `resource "wide_things0_v1" "a" {\n  count = ${count}\n  label = "a"\n}`);

/** The flag fails the run unless the plan is empty. */
export const plan = (workspace: Workspace, env: NodeJS.ProcessEnv = {}): Promise<Run> =>
  timed(terraform, ['plan', '-detailed-exitcode'], { ...workspace, env: { ...workspace.env, ...env } });

export const apply = (workspace: Workspace, ...args: string[]): Promise<Run> =>
  timed(terraform, ['apply', '-auto-approve', ...args], workspace);

/** From now on the provider in `folder` notes its peak memory. The result tells the highest, in MB. */
export function watchMemory(folder: string): () => number {
  const [probe, start] = [memoryProbe(), join(folder, 'runtime/start.cjs')];
  writeFile(start, probe.code + readFileSync(start, 'utf8'));
  return probe.peak;
}
