import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { writeFile } from '../../src/files.ts';
import { startWideApi } from '../wide-api.ts';
import { newFolder, type Workspace } from '../workspace.ts';
import { apply, instances, plan, terraform, watchMemory } from './instances.ts';
import { inTurns, type Row, type Run, ratio, seconds, timed } from './measure.ts';
import { floorProvider, ourProvider } from './providers.ts';

const SIZES = [1, 10, 100, 300, 1000];
const { host } = await startWideApi();

/** A plan of one object that exists, and so is read. */
async function planner(folder: string): Promise<() => Promise<Run>> {
  const workspace = instances(folder, 1);
  await apply(workspace);
  return () => plan(workspace);
}

async function peakOf(folder: string): Promise<number> {
  const peak = watchMemory(folder);
  await (await planner(folder))();
  return peak();
}

export interface PlanTimes {
  floor: number;
  ours: { types: number; seconds: number }[];
}

export async function measurePlans(): Promise<{ rows: Row[]; times: PlanTimes }> {
  const floor = await floorProvider(host);
  const works: Record<string, () => Promise<Run>> = { floor: await planner(floor) };
  const hooks = join(newFolder(), 'hooks.ts');
  writeFile(
    hooks,
    "export default { request({ headers }) { headers.own = '1'; }, resources: { things0_v1: { read: (_, next) => next() } } };",
  );
  works.hooked = await planner((await ourProvider(1, host, undefined, { hooks })).folder);
  let largest = '';
  for (const types of SIZES) {
    largest = (await ourProvider(types, host)).folder;
    works[types] = await planner(largest);
  }
  const medians = await inTurns(21, works);
  const time = (name: string | number): number => medians(String(name), seconds);
  return {
    times: { floor: time('floor'), ours: SIZES.map((types) => ({ types, seconds: time(types) })) },
    rows: [
      ratio('Plan, 1 type, against the floor', time(1), time('floor'), 1.15),
      ratio('Plan, 1 type with two small hooks, against none', time('hooked'), time(1), undefined),
      ratio('Plan, 100 types, against 1 type', time(100), time(1), 1.25),
      ratio('Plan, 1,000 types, against 1 type', time(1000), time(1), 2),
      ratio(
        "Provider's peak memory, 1,000 types, against the floor",
        await peakOf(largest),
        await peakOf(floor),
        2,
        'MB',
      ),
    ],
  };
}

/** State that Terraform keeps in memory while it applies, as it does for any remote backend. */
async function inMemory(workspace: Workspace): Promise<Workspace> {
  const cwd = newFolder();
  writeFile(join(cwd, 'backend.tf'), 'terraform {\n  backend "inmem" {}\n}\n');
  await timed(terraform, ['init'], { ...workspace, cwd });
  cpSync(cwd, workspace.cwd, { recursive: true });
  return workspace;
}

export async function measureApplies(): Promise<Row[]> {
  const [floor, ours] = [await floorProvider(host), (await ourProvider(1, host)).folder];
  const works = (count: number): Record<'floor' | 'ours' | 'remote', () => Promise<Run>> => ({
    floor: () => apply(instances(floor, count)),
    ours: () => apply(instances(ours, count)),
    remote: async () => apply(await inMemory(instances(ours, count))),
  });
  const [few, many] = [await inTurns(11, works(200)), await inTurns(1, works(2000))];
  return [
    ratio('Plan and apply, 200 instances, against the floor', few('ours', seconds), few('floor', seconds), 1.25),
    ratio('2,000 instances against 200, state in a local file', many('ours', seconds), few('ours', seconds), 11),
    ratio('The same for the floor', many('floor', seconds), few('floor', seconds), undefined),
    ratio('2,000 instances against 200, state in memory', many('remote', seconds), few('remote', seconds), 11),
  ];
}
