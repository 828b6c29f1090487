import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { crud, openapi, string, thing, x } from '../support/specs.ts';
import { blocks, imports, terraform } from '../support/terraform.ts';

const spec = openapi({
  ...crud('/v1/cdns'),
  ...crud('/v1/cdns/{id}/v1/firewalls', thing(), { id: 'fw' }),
  ...crud('/v1/cdns/{cdn}/v1/firewalls/{fw}/rules'),
  ...crud('/v1/nodes', thing(), { post: x({ 'resource-name': 'edge' }) }),
  ...crud('/v1/nodes/{node}/ports'),
  ...crud('/tenants/{tenantKey}/users'),
  ...crud('/dcim/interfaces'),
  ...crud('/virtualization/interfaces'),
});

test.each([
  [
    'path',
    [
      'cdns_v1',
      'cdns_v1_firewalls_v1',
      'cdns_v1_firewalls_v1_rules',
      'edge_v1',
      'edge_v1_ports',
      'users',
      'dcim_interfaces',
      'virtualization_interfaces',
    ],
  ],
  [
    'singular',
    [
      'cdn',
      'cdn_firewall',
      'cdn_firewall_rule',
      'edge',
      'edge_port',
      'user',
      'dcim_interface',
      'virtualization_interface',
    ],
  ],
])('naming: %s', async (naming, [cdn, firewall, rule, edge, port, user, physical, virtual]) => {
  const api = await startApi();
  const tf = await terraform(spec, { api, config: { naming } });
  const parent = (name) => `${name}_id = demo_${name}.a.id; `;
  const configuration = (tenant, name = 'n') =>
    blocks({
      [`demo_${cdn}.a`]: `name = "${name}"`,
      [`demo_${firewall}.a`]: parent(cdn),
      [`demo_${rule}.a`]: parent(cdn) + parent(firewall),
      [`demo_${edge}.a`]: '',
      [`demo_${port}.a`]: parent(edge),
      [`demo_${user}.a`]: `tenant_key = "${tenant}"`,
      [`demo_${physical}.a`]: '',
      [`demo_${virtual}.a`]: '',
    });
  await tf.apply(configuration('t'));
  expect(api.writes().sort()).toEqual([
    'POST /dcim/interfaces',
    'POST /tenants/t/users',
    'POST /v1/cdns',
    'POST /v1/cdns/1/v1/firewalls',
    'POST /v1/cdns/1/v1/firewalls/1/rules',
    'POST /v1/nodes',
    'POST /v1/nodes/1/ports',
    'POST /virtualization/interfaces',
  ]);
  // A parent argument forces replacement, and an update of the parent leaves its children alone.
  expect(await tf.plan(configuration('u', 'renamed'))).toEqual({
    [`demo_${user}.a`]: 'replace',
    [`demo_${cdn}.a`]: 'update',
  });

  api.forget();
  expect(await tf.fresh().plan(imports({ [`demo_${rule}.a`]: '1/1/1' }), '-generate-config-out=out.tf')).toEqual({});
  expect(api.requests.map(({ path }) => path)).toEqual(['/v1/cdns/1/v1/firewalls/1/rules/1']);
  expect(
    (await tf.fresh().tryPlan(imports({ [`demo_${firewall}.a`]: '1' }), '-generate-config-out=out.tf')).errors[0],
  ).toContain(`${cdn.toUpperCase()}_ID/ID`);
});

test('properties become snake_case, and go back as the API spells them', async () => {
  const reserved = [
    'count',
    'for_each',
    'depends_on',
    'lifecycle',
    'provider',
    'provisioner',
    'connection',
    'timeouts',
  ];
  const names = {
    someHTTPUrl: 'some_http_url',
    userID: 'user_id',
    ipv4Address: 'ipv4_address',
    s3Bucket: 's3_bucket',
    'X-Request-ID': 'x_request_id',
    'ns:key': 'ns_key',
    address1: 'address1',
    line_2: 'line_2',
    sha256: 'sha256',
    ...Object.fromEntries(reserved.map((name) => [name, `${name}_value`])),
  };
  const api = await startApi();
  const properties = Object.fromEntries(Object.keys(names).map((key) => [key, string]));
  const tf = await terraform(
    openapi(crud('/things', thing({ ...properties, inner: { properties: { count: string } } }))),
    { api },
  );
  await tf.apply(
    blocks({
      'demo_things.a': `${Object.values(names)
        .map((name) => `${name} = "${name}"`)
        .join('; ')}; inner = { count = "kept" }`,
    }),
  );
  expect(api.bodies('POST /things')).toEqual([{ ...names, inner: { count: 'kept' } }]);
});
