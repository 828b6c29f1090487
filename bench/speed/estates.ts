import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFile } from '../../src/files.ts';
import { type EstateApi, startEstateApi } from '../estate-api.ts';
import type { Workspace } from '../workspace.ts';
import { apply, instances, plan, terraform, watchMemory } from './instances.ts';
import { calls, inTurns, type Row, ratio, seconds, timed } from './measure.ts';
import { floorProvider, ourProvider } from './providers.ts';

const THROUGH_LIST = { things0_v1: { read: { method: 'GET', path: '/v1/things0' } } };

interface Estate {
  api: EstateApi;
  folder: string;
  workspace: Workspace;
  /** How many calls a piece of work makes. */
  count(work: () => Promise<unknown>): Promise<number>;
}

async function newEstate(size: number, resources = {}): Promise<Estate> {
  const api = await startEstateApi();
  const { folder } = await ourProvider(1, api.host, { isListed: true }, { edition: 2, resources });
  const count = async (work: () => Promise<unknown>): Promise<number> => {
    api.calls = 0;
    await work();
    return api.calls;
  };
  return { api, folder, workspace: instances(folder, size), count };
}

/** Terraform takes minutes to write so large a state one object at a time, so it is made from that of a smaller estate. */
async function grown(small: Estate, size: number): Promise<Estate> {
  const estate = await newEstate(size);
  const state = JSON.parse(readFileSync(join(small.workspace.cwd, 'terraform.tfstate'), 'utf8')) as {
    resources: { instances: { attributes: object }[] }[];
  };
  for (const resource of state.resources) {
    const [model] = resource.instances;
    resource.instances = Array.from({ length: size }, (_, index) => ({
      ...model,
      index_key: index,
      attributes: { ...model?.attributes, id: String(index + 1) },
    }));
  }
  for (let made = 0; made < size; made += 1)
    await (await fetch(`http://${estate.api.host}/v1/things0`, { method: 'POST', body: '{"label":"a"}' })).text();
  writeFile(join(estate.workspace.cwd, 'terraform.tfstate'), JSON.stringify(state));
  return estate;
}

/** The calls of a plan, and the provider's peak memory in it. */
async function probed({ folder, workspace, count }: Estate): Promise<{ made: number; peak: number }> {
  const peak = watchMemory(folder);
  return { made: await count(() => plan(workspace)), peak: peak() };
}

async function rationedPlans({ api, workspace }: Estate): Promise<Row> {
  api.ration = { latencyMs: 50, perSecond: 10 };
  const medians = await inTurns(3, {
    on: () => plan(workspace),
    off: () => plan(workspace, { WIDE_LIST_REFRESH: 'false' }),
  });
  api.ration = undefined;
  const work = 'Plan of 500 at 50 ms a call and 10 calls a second, against one GET an object';
  return ratio(work, medians('on', seconds), medians('off', seconds), 0.1);
}

async function againstFloor(): Promise<Row> {
  const { workspace } = await newEstate(200);
  const floor = instances(await floorProvider((await startEstateApi()).host), 200);
  for (const own of [workspace, floor]) await apply(own);
  const medians = await inTurns(21, { ours: () => plan(workspace), floor: () => plan(floor) });
  return ratio('Plan of 200 on loopback, against the floor', medians('ours', seconds), medians('floor', seconds), 1.15);
}

/** The calls of an apply alone, without those of its plan. */
async function callsToApply({ workspace, count }: Estate, ...args: string[]): Promise<number> {
  await timed(terraform, ['plan', '-out=plan', ...args], workspace);
  return count(() => apply(workspace, 'plan'));
}

export async function measureEstates(): Promise<Row[]> {
  const [usual, listed] = [await newEstate(500), await newEstate(500, THROUGH_LIST)];
  const [created, createdInList] = [await callsToApply(usual), await callsToApply(listed)];
  const [few, many] = [await probed(usual), await probed(await grown(usual, 5000))];
  const rows = [
    calls('Plan of 500 objects, 100 to a page', few.made, 25),
    calls('Plan of 5,000', many.made, 100),
    calls('Plan of 500 that are read only through the list', await listed.count(() => plan(listed.workspace)), 10),
    await rationedPlans(usual),
    ratio("Provider's peak memory, plan of 5,000 against 500", many.peak, few.peak, 2, 'MB'),
    await againstFloor(),
    calls('Creating 500', created),
    calls('Creating 500 that are read only through the list', createdInList),
  ];
  const main = join(usual.workspace.cwd, 'main.tf');
  writeFile(main, readFileSync(main, 'utf8').replace('"a"\n}', '"b"\n}'));
  return [
    ...rows,
    calls('Updating 500 by PUT', await callsToApply(usual)),
    calls('Destroying 500', await callsToApply(usual, '-destroy')),
  ];
}
