import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import {
  boolean,
  crud,
  integer,
  inVersion,
  list,
  number,
  object,
  openapi,
  readOnly,
  string,
  thing,
  x,
} from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

function writeState(tf, type, instances) {
  const provider = 'provider["registry.terraform.io/acme/demo"]';
  const resources = Object.entries(instances).map(([name, instance]) => ({
    mode: 'managed',
    type,
    name,
    provider,
    instances: [{ schema_version: 0, ...instance }],
  }));
  writeFileSync(
    join(tf.folder, 'terraform.tfstate'),
    JSON.stringify({ version: 4, terraform_version: '1.5.0', serial: 1, lineage: 'test', resources }),
  );
}

test('state opens after the spec adds, drops, renames and retypes attributes', async () => {
  const api = await startApi({ view: ({ seed: _, ...held }) => held });
  const tf = await terraform(
    openapi(
      crud(
        '/things',
        thing({
          dropped: string,
          seed: string,
          size: string,
          port: integer,
          tag: string,
          data: { type: 'object' },
          rule: object({ a: string }),
        }),
      ),
    ),
    { api },
  );
  await tf.apply(
    blocks({
      'demo_things.a':
        'dropped = "d"; seed = "s"; size = "3"; port = 80; tag = "t"; data = { a = "1" }; rule = { a = "r" }',
    }),
  );
  const later = thing({
    added: string,
    seed: string,
    size: integer,
    port: string,
    tag: list(string),
    data: object({ a: string }),
    rule: list(object({ a: string })),
  });
  await tf.upgrade(openapi(crud('/things', later)), {
    resources: { things: { attributes: { seed: { ...x({ 'field-name': 'start' }), renamed_from: 'seed' } } } },
  });
  api.forget();
  await tf.apply(
    blocks({
      'demo_things.a': 'start = "s"; size = 3; port = "80"; tag = ["t"]; data = { a = "1" }; rule = [{ a = "r" }]',
    }),
  );
  expect(tf.state('demo_things.a')).toEqual({
    id: '1',
    added: null,
    seed: null,
    start: 's',
    size: 3,
    port: '80',
    tag: ['t'],
    data: { a: '1' },
    rule: [{ a: 'r' }],
    timeouts: null,
  });
  expect(api.writes()).toEqual([]);
  expect((await tf.tryPlan(blocks({ 'demo_things.a': 'seed = "s"' }))).errors).toEqual([
    'Renamed argument: seed is now called start.',
  ]);
});

test('a moved block carries an object to a renamed resource', async () => {
  const api = await startApi();
  const tf = await terraform(openapi(crud('/things')), { api });
  await tf.apply(blocks({ 'demo_things.a': 'name = "a"' }));
  await tf.upgrade(openapi(crud('/things')), { rename: { things: 'widget' } });
  await tf.apply(
    `${blocks({ 'demo_widget.a': 'name = "a"' })}\nmoved {\n from = demo_things.a\n to = demo_widget.a\n}`,
  );
  expect(tf.state('demo_widget.a').id).toBe('1');
  expect(api.writes()).toEqual(['POST /things']);
});

test('private state of format 1 is read as it was written, and a later format is refused', async () => {
  const api = await startApi();
  api.objects.set('/things/1', { id: '1', name: 'csk' });
  const tf = await terraform(openapi(crud('/things')), { api });
  const stored = (text) => ({ a: { attributes: { id: '1', name: 'ksk' }, private: btoa(text) } });
  writeState(
    tf,
    'demo_things',
    stored('{"openapiProvider":1,"note":{"children":{"name":{"answer":"Qflp4THSHvQjTpLr","set":true}}}}'),
  );
  expect(await tf.plan(blocks({ 'demo_things.a': 'name = "ksk"' }))).toEqual({});
  writeState(tf, 'demo_things', stored('{"openapiProvider":2}'));
  expect((await tf.tryPlan()).errors[0]).toContain('Upgrade the provider');
});

test("with compat: dikhan, that provider's files and state plan no change, and go on working", async () => {
  const schema = thing(
    {
      label: string,
      weight: number,
      enabled: boolean,
      remark: string,
      zone: { ...string, ...x({ computed: true }) },
      tier: { ...string, default: 'basic' },
      owner: object({ fullName: string, age: integer }),
      listeners: list(object({ scheme: string, port: integer })),
      placement: { ...object({ rack: readOnly(), slot: object({ row: integer }) }), ...x({ computed: true }) },
      health: readOnly(object({ state: string })),
    },
    ['label'],
  );
  const securitySchemes = { apikey_auth: { type: 'apiKey', in: 'header', name: 'Authorization' } };
  const spec = inVersion(
    '2.0',
    openapi(crud('/v1/gateways', schema), { securitySchemes, security: [{ apikey_auth: [] }] }),
  );
  const filled = {
    remark: '',
    zone: 'z1',
    tier: 'basic',
    placement: { rack: 'r7', slot: null },
    health: { state: 'up' },
  };
  const api = await startApi({ store: (held) => ({ ...filled, ...held }) });
  api.objects.set('/v1/gateways/f', {
    ...filled,
    id: 'f',
    label: 'full',
    weight: 0.1,
    owner: { fullName: 'Ann', age: 0 },
    listeners: [
      { scheme: 'https', port: 443 },
      { scheme: 'http', port: 0 },
    ],
  });
  api.objects.set('/v1/gateways/m', { ...filled, id: 'm', label: 'Ann', owner: null, listeners: null });
  const tf = await terraform(spec, { api, config: { compat: 'dikhan' }, env: { APIKEY_AUTH: 'unprefixed' } });
  const common = {
    remark: '',
    zone: 'z1',
    tier: 'basic',
    placement: [{ rack: 'r7', slot: [] }],
    health: [{ state: 'up' }],
    timeouts: null,
  };
  const foreign = btoa('{"e2bfb730-ecaa-11e6-8f88-34363bc7c4c0":{"create":600000000000}}');
  writeState(tf, 'demo_gateways_v1', {
    full: {
      private: foreign,
      attributes: {
        ...common,
        id: 'f',
        label: 'full',
        weight: 0.1,
        enabled: false,
        owner: [{ full_name: 'Ann', age: 0 }],
        listeners: [
          { scheme: 'https', port: 443 },
          { scheme: 'http', port: 0 },
        ],
      },
    },
    minimal: {
      private: foreign,
      attributes: { ...common, id: 'm', label: 'Ann', weight: null, enabled: null, owner: [], listeners: [] },
    },
  });
  const configuration = (weight, more = {}) =>
    blocks({
      'demo_gateways_v1.full': `label = "full"; weight = ${weight}; enabled = false; owner {; full_name = "Ann"; }; listeners {; scheme = "https"; port = 443; }; listeners {; scheme = "http"; }`,
      'demo_gateways_v1.minimal': 'label = demo_gateways_v1.full.owner[0].full_name',
      ...more,
    });
  expect(await tf.plan(configuration(0.1))).toEqual({});
  expect(api.requests[0].headers.authorization).toBe('unprefixed');

  await tf.apply(
    configuration(2, { 'demo_gateways_v1.new': 'label = "new"', 'data.demo_gateways_v1_instance.a': 'id = "f"' }),
  );
  expect(api.writes().sort()).toEqual(['POST /v1/gateways', 'PUT /v1/gateways/f']);
  expect(api.objects.get('/v1/gateways/f')).toMatchObject({
    weight: 2,
    zone: 'z1',
    owner: { fullName: 'Ann' },
    listeners: [{ port: 443 }, { scheme: 'http' }],
  });
  expect(tf.state('demo_gateways_v1.new').placement[0].rack).toBe('r7');
  expect(tf.state('data.demo_gateways_v1_instance.a').owner[0].full_name).toBe('Ann');
  expect(await tf.plan()).toEqual({});
});

test('with compat: dikhan, the id and the parent arguments are those that its state holds', async () => {
  const api = await startApi();
  const spec = openapi({
    ...crud('/v1/sites', thing(), { id: 'name' }),
    ...crud('/v1/sites/{name}/v1/racks', thing(), { id: 'rack' }),
    ...crud('/v1/sites/{name}/v1/racks/{rack}/v1/slots'),
  });
  const tf = await terraform(inVersion('2.0', spec), { api, config: { compat: 'dikhan' } });
  await tf.apply(
    blocks({
      'demo_sites_v1.a': 'name = "north"',
      'demo_sites_v1_racks_v1_slots_v1.a': 'name = "s"; sites_v1_id = demo_sites_v1.a.id; racks_v1_id = "7"',
    }),
  );
  expect([...api.objects.keys()]).toEqual(['/v1/sites/1', '/v1/sites/1/v1/racks/7/v1/slots/1']);
  expect(tf.state('demo_sites_v1.a').id).toBe('1');
});

test('with compat: dikhan, names and values that it accepted are accepted', async () => {
  const api = await startApi({ view: (held) => ({ ...held, tags: held.tags?.toSorted() }) });
  const named = crud('/v1/pools', thing(), { post: x({ 'resource-name': 'loser' }) });
  Object.assign(named['/v1/pools'], x({ 'resource-name': 'winner' }));
  const schema = thing({ size: { ...integer, maximum: 3 }, tags: { ...list(string), 'x-ignore-order': true } });
  const spec = inVersion('2.0', openapi({ ...crud('/v1/load-balancers', schema), ...named }));
  const tf = await terraform(spec, { api, config: { compat: 'dikhan' } });
  const { warnings } = await tf.apply(
    blocks({ 'demo_load_balancers.a': 'size = 9; tags = ["b", "a"]', 'demo_winner_v1.a': 'name = "a"' }),
  );
  expect(warnings).toContain('Invalid value: size must be at most 3.');
  expect(api.bodies('POST /v1/load-balancers')).toEqual([{ size: 9, tags: ['b', 'a'] }]);
  api.objects.get('/v1/load-balancers/1').tags = ['a', 'b'];
  expect(
    await tf.plan(blocks({ 'demo_load_balancers.a': 'size = 9; tags = ["a", "b"]', 'demo_winner_v1.a': 'name = "a"' })),
  ).toEqual({});
});
