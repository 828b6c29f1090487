import { join } from 'node:path';
import { expect, test } from 'vitest';
import { selfSignedCertificate } from '../../src/provider/plugin/certificate.ts';
import { startApi } from '../support/api.ts';
import { cli, succeed } from '../support/process.ts';
import { scratch } from '../support/scratch.ts';
import { crud, inVersion, openapi, string, thing, VERSIONS, x } from '../support/specs.ts';
import { blocks, required, Terraform, terraform } from '../support/terraform.ts';

const one = blocks({ 'demo_things.a': '' });
const portOf = ({ host }) => host.split(':')[1];

test('Swagger 2 gives the scheme, with https first, the host and the base path', async () => {
  const tls = selfSignedCertificate();
  const api = await startApi({ tls });
  const spec = {
    ...inVersion('2.0', openapi(crud('/things'))),
    schemes: ['http', 'https'],
    host: `localhost:${portOf(api)}`,
    basePath: '/api/',
  };
  const tf = await terraform(spec);
  expect((await tf.tryApply(one)).errors[0]).toMatch(/self.signed certificate/);
  tf.env.DEMO_CA_CERTIFICATE = tls.cert;
  await tf.apply();
  expect(api.writes()).toEqual(['POST /api/things']);
});

test('with no host, it is the one that served the spec', async () => {
  const api = await startApi();
  api.on('GET /swagger.json', { body: { ...inVersion('2.0', openapi(crud('/things'))), basePath: '/v2' } });
  const folder = scratch();
  await succeed(cli(['dev', `${api.url}/swagger.json`, '--name', 'demo', '--out', folder], { cwd: folder }));
  await new Terraform(required('demo', 'local/demo'), { TF_CLI_CONFIG_FILE: join(folder, 'dev.tfrc') }).apply(one);
  expect(api.writes()).toEqual(['POST /v2/things']);
});

test('with no host at all, the error asks for an endpoint', async () => {
  const tf = await terraform(openapi(crud('/things')));
  expect((await tf.tryApply(one)).errors).toEqual([
    expect.stringMatching(/Set "endpoint" in the provider block, or DEMO_ENDPOINT/),
  ]);
});

test("a server's variables are provider arguments", async () => {
  const api = await startApi();
  const servers = [
    {
      url: 'http://127.0.0.1:{port}/{basePath}',
      variables: { port: { default: '9' }, basePath: { default: 'v1', enum: ['v1', 'v2'] } },
    },
  ];
  const tf = await terraform(openapi(crud('/things'), { servers }), { provider: `port = ${portOf(api)}` });
  await tf.apply(one);
  expect(api.writes()).toEqual(['POST /v1/things']);
  expect((await tf.run(['plan', '-json'], { DEMO_BASE_PATH: 'v3' })).errors[0]).toContain(
    'base_path must be one of "v1", "v2"',
  );
});

test.each(VERSIONS)('region picks the host, and endpoints overrides one resource, in version %s', async (version) => {
  const [first, second, third] = [await startApi(), await startApi(), await startApi()];
  const regions = x({
    'provider-multiregion-fqdn': '127.0.0.1:${region}',
    'provider-regions': `${portOf(first)}, ${portOf(second)}`,
  });
  const spec = openapi(
    { ...crud('/things'), ...crud('/others') },
    { servers: [{ url: 'http://127.0.0.1:9/api' }], ...regions },
  );
  const tf = await terraform(inVersion(version, spec), { provider: `endpoints {\n others = "${third.host}"\n}` });
  const elsewhere = (region) =>
    `provider "demo" {\n alias = "b"\n region = "${region}"\n}\n${blocks({ 'demo_things.b': 'provider = demo.b' })}`;
  await tf.apply(`${one}\n${blocks({ 'demo_others.a': '' })}\n${elsewhere(portOf(second))}`);
  expect([first, second, third].map((api) => api.writes())).toEqual([
    ['POST /api/things'],
    ['POST /api/things'],
    ['POST /api/others'],
  ]);
  expect((await tf.tryPlan(elsewhere('moon'))).errors[0]).toContain('region must be one of');
});

test("an operation's security replaces the global one, and the first configured entry is sent whole", async () => {
  const key = (place, name) => ({ type: 'apiKey', in: place, name });
  const securitySchemes = {
    ApiKey: key('header', 'X-Key'),
    queryKey: key('query', 'key'),
    session: key('cookie', 'sid'),
    absent: key('header', 'X-Absent'),
    token: { type: 'http', scheme: 'bearer' },
    login: { type: 'http', scheme: 'basic' },
  };
  const secured = (path, ...entries) =>
    crud(path, thing(), {
      post: { security: entries.map((names) => Object.fromEntries(names.map((name) => [name, []]))) },
    });
  const paths = {
    ...crud('/global'),
    ...secured('/none'),
    ...secured('/both', ['queryKey', 'session']),
    ...secured('/choice', ['absent', 'ApiKey'], ['token'], ['login']),
    ...secured('/basic', ['login']),
  };
  const api = await startApi();
  const tf = await terraform(openapi(paths, { securitySchemes, security: [{ ApiKey: [] }] }), {
    api,
    provider: 'api_key = "k1"\nquery_key = "k 2"\nsession = "k3"\nusername = "me"\nheaders = { X-Extra = "e" }',
    env: { DEMO_TOKEN: 'k4', DEMO_PASSWORD: 'pä:ss', DEMO_API_KEY: 'loses', TF_APPEND_USER_AGENT: 'pipeline/7' },
  });
  await tf.apply(
    blocks({ 'demo_global.a': '', 'demo_none.a': '', 'demo_both.a': '', 'demo_choice.a': '', 'demo_basic.a': '' }),
  );
  const sent = (path) =>
    (({ headers, query }) => ({
      key: headers['x-key'],
      cookie: headers.cookie,
      authorization: headers.authorization,
      query: query.key,
    }))(api.received(`POST ${path}`)[0]);
  expect(['/global', '/none', '/both', '/choice', '/basic'].map(sent)).toEqual([
    { key: 'k1' },
    {},
    { query: 'k 2', cookie: 'sid=k3' },
    { authorization: 'Bearer k4' },
    { authorization: `Basic ${Buffer.from('me:pä:ss').toString('base64')}` },
  ]);
  expect(api.requests[0].headers).toMatchObject({
    'x-extra': 'e',
    'user-agent': expect.stringMatching(/^Terraform\/1\.\d+\.\d+ terraform-provider-demo\/0\.0\.0-dev pipeline\/7$/),
  });
  expect((await tf.schema()).provider.block.attributes).toMatchObject({
    api_key: { sensitive: true },
    password: { sensitive: true },
  });
});

test('a spec named at run time replaces the embedded one, with the same config', async () => {
  const api = await startApi({ tls: selfSignedCertificate() });
  const later = openapi(crud('/things', thing({ added: string })), { servers: [{ url: api.url }] });
  api.on('GET /openapi.json', { body: later });
  const tf = await terraform(openapi(crud('/things')), {
    config: { naming: 'singular' },
    env: { OTF_VAR_demo_SWAGGER_URL: `${api.url}/openapi.json` },
  });
  expect((await tf.write(blocks({ 'demo_thing.a': 'added = "new"' })).run(['plan', '-no-color'])).output).toMatch(
    /OTF_VAR_demo_SWAGGER_URL\s+names\s+cannot\s+be\s+used/,
  );

  tf.env.OTF_INSECURE_SKIP_VERIFY = 'true';
  expect((await tf.apply()).warnings[0]).toContain('Certificates are not checked');
  expect(api.bodies('POST /things')).toEqual([{ added: 'new' }]);

  delete tf.env.OTF_VAR_demo_SWAGGER_URL;
  tf.env.OTF_VAR_DEMO_SWAGGER_URL = join(scratch({ 'spec.json': later }), 'spec.json');
  expect(await tf.plan()).toEqual({});
});

test('provider arguments that are unknown at plan time do not break the plan', async () => {
  const api = await startApi();
  const tf = await terraform(openapi(crud('/things')), { provider: 'endpoint = terraform_data.url.output' });
  const configuration = (turn) =>
    `${blocks({ 'terraform_data.url': `input = "${api.url}"; triggers_replace = ${turn}`, 'demo_things.a': `name = "n${turn}"` })}`;
  await tf.apply(configuration(1));
  await tf.apply(configuration(2));
  expect(api.writes()).toEqual(['POST /things', 'PUT /things/1']);
});
