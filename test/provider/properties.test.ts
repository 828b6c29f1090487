import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderBlock } from '../../src/report/examples/hcl.ts';
import { startApi } from '../support/api.ts';
import { meddle, pathsOf, scenarios, serve } from '../support/scenarios.ts';
import { simulate } from '../support/simulator.ts';
import { compileClean, openapi } from '../support/specs.ts';
import { terraform } from '../support/terraform.ts';

const seed = Number(process.env.PROPERTY_SEED ?? 20261221);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 250);

test("on any API's habits, the provider keeps Terraform's rules, converges, and notices drift", {
  timeout: 0,
}, async () => {
  const api = await startApi();
  let drifts = 0;
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const server = serve(api, scenario, '/things');
    try {
      const tf = await simulate((await compileClean(openapi(pathsOf(scenario, '/things')))).model, api.url);
      const settle = async (config) => {
        await tf.apply(config);
        const change = (await tf.plan(config)) ?? (await tf.plan(config));
        expect(change, `right after an apply, a plan goes from ${change}`).toBeUndefined();
      };
      const [first, second] = scenario.configs;
      await settle(first);
      expect(server.holds(first), `${JSON.stringify(server.held)} after create`).toBe(true);
      await settle(second);
      expect(server.holds(second), `${JSON.stringify(server.held)} after update`).toBe(true);
      if (!meddle(server, second, scenario)) return;
      drifts += 1;
      expect(await tf.plan(second), `drift to ${JSON.stringify(server.held)}`).toBeDefined();
      await settle(second);
      expect(server.holds(second), `${JSON.stringify(server.held)} after repair`).toBe(true);
    } finally {
      server.stop();
      api.forget();
    }
  });
  await fc.assert(property, { seed, numRuns, includeErrorInReport: true });
  expect(drifts).toBeGreaterThan(numRuns / 4);
});

test('a sample of them holds under the real Terraform', { timeout: 0 }, async () => {
  const sample = fc.sample(scenarios, { seed: seed + 1, numRuns: Math.ceil(numRuns / 5) });
  const api = await startApi();
  const servers = sample.map((scenario, index) => serve(api, scenario, `/things${index}`));
  const spec = openapi(Object.assign({}, ...sample.map((scenario, index) => pathsOf(scenario, `/things${index}`))));
  const { resources } = (await compileClean(spec)).model;
  const block = ({ configs }, index, turn) =>
    renderBlock(
      `resource "demo_things${index}" "a"`,
      configs[turn],
      resources.find(({ name }) => name === `things${index}`).schema,
    );
  const tf = await terraform(spec, { api });
  for (const turn of [0, 1]) {
    await tf.apply(sample.map((scenario, index) => block(scenario, index, turn)).join('\n'));
    expect(await tf.plan()).toEqual({});
  }
  const drifted = sample.flatMap((scenario, index) =>
    meddle(servers[index], scenario.configs[1], scenario) ? [[`demo_things${index}.a`, 'update']] : [],
  );
  expect(drifted.length).toBeGreaterThan(0);
  expect((await tf.apply()).actions).toEqual(Object.fromEntries(drifted));
  expect(await tf.plan()).toEqual({});
});
