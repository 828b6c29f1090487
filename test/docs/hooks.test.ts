import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import aws4 from 'aws4';
import yaml from 'js-yaml';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PLATFORM } from '../../scripts/terraform.ts';
import { analyse } from '../../src/compiler/analyse.ts';
import { packagePath } from '../../src/package-files.ts';
import { Deadline } from '../../src/provider/api/deadline.ts';
import { readSettings } from '../../src/provider/api/settings.ts';
import { interceptorOf } from '../../src/provider/hooks/exchange.ts';
import { loadHooks } from '../../src/provider/hooks/load.ts';
import { hashFile } from '../../src/release/checksum.ts';
import { startApi } from '../support/api.ts';
import { cli, run, succeed } from '../support/process.ts';
import { CAN_SERVE_REGISTRY, startStaticHost } from '../support/registry.ts';
import { scratch } from '../support/scratch.ts';
import { answers, crud, integer, LATEST, oneOf, openapi, readOnly, string, takes, thing } from '../support/specs.ts';
import { blocks, required, Terraform, terraform } from '../support/terraform.ts';

const page = readFileSync(packagePath('docs/hooks.md'), 'utf8').replaceAll('\r\n', '\n');

function example(heading) {
  const section = page.split(`\n### ${heading}\n`)[1];
  const [config, source] = ['yaml', 'ts'].map((kind) => new RegExp(`\`\`\`${kind}\n(.*?)\`\`\``, 's').exec(section)[1]);
  return { config: { ...LATEST, ...yaml.load(config) }, files: { 'hooks.ts': source } };
}

const [SIGN, RESIZE, TRANSLATE] = ['Sign each request', 'Stop, resize, start', 'Translate a property both ways'].map(
  example,
);
const machine = thing(
  {
    name: string,
    size: integer,
    script: string,
    status: readOnly(oneOf('starting', 'running', 'stopping', 'stopped')),
  },
  ['name'],
);
const SPEC = openapi(
  crud('/machines', machine, { put: { ...takes(thing({ name: string, script: string })), ...answers(machine) } }),
);

/** A repository with the example in it, and its packages installed. */
function repository({ config, files }) {
  const folder = scratch({
    'openapi.yaml': SPEC,
    'openapi-provider.yaml': config,
    'package.json': { type: 'module' },
    ...files,
  });
  cpSync(packagePath('node_modules/aws4'), join(folder, 'node_modules/aws4'), { recursive: true });
  return folder;
}

// From the Signature Version 4 test suite that AWS publishes.
const CREDENTIALS = { access_key_id: 'AKIDEXAMPLE', secret_access_key: 'wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY' };
const SUITE = [
  ['get-vanilla', 'GET', '/', {}, '5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31'],
  [
    'get-vanilla-utf8-query',
    'GET',
    '/?%E1%88%B4=bar',
    {},
    '2cdec8eed098649ff3a119c94853b13c643bcf08f8b0a1d91e12c9027818dd04',
  ],
  ['post-vanilla', 'POST', '/', {}, '5da7c1a2acd57cee7505fc6676e4e544621c30862966e37dddb68e92efbe5d6b'],
  [
    'post-vanilla-query',
    'POST',
    '/?Param1=value1',
    {},
    '28038455d6de14eafc1f9222cf5aa6f1a96197d7deb8263271d420d138af7f11',
  ],
  [
    'post-header-key-sort',
    'POST',
    '/',
    { 'my-header1': 'value1' },
    'c5410059b04c1ee005303aed430f6e6645f61f4dc9e1461ec8f8916fdf18852c',
  ],
  [
    'post-x-www-form-urlencoded',
    'POST',
    '/',
    {
      'content-type': 'application/x-www-form-urlencoded',
      'x-amz-content-sha256': '9095672bbd1f56dfc5b65f3e153adc8731a4a654192329106275f4c7b24d0b6e',
    },
    'd3875051da38690788ef43de4db0d8f280229d82040bfac253562e56c3f20e0b',
    'Param1=value1',
  ],
];

test("the signing example gives AWS's published signatures", async () => {
  const folder = repository(SIGN);
  const { model, hooks } = await analyse({
    spec: join(folder, 'openapi.yaml'),
    config: join(folder, 'openapi-provider.yaml'),
  });
  const loaded = await loadHooks({ filename: join(folder, 'hooks.js'), code: hooks.code, readMap: () => hooks.map });
  const settings = readSettings('demo', model.provider, { ...CREDENTIALS, service: 'service' }, {});
  const deadline = new Deadline('read', { ms: 60_000 });
  vi.setSystemTime('2015-08-30T12:36:00Z');
  onTestFinished(() => vi.useRealTimers() && deadline.close());
  // In place of the network, so that nothing goes to the suite's host.
  const send = interceptorOf(loaded)(async (request) => request, { settings, deadline, target: {}, isTrusted: true });
  for (const [name, method, path, headers, signature, body] of SUITE) {
    const sent = await send({
      method,
      url: `https://example.amazonaws.com${path}`,
      headers,
      body: body && Buffer.from(body),
    });
    expect(sent.headers.authorization, name).toMatch(
      new RegExp(
        `^AWS4-HMAC-SHA256 Credential=AKIDEXAMPLE/20150830/us-east-1/service/aws4_request, .*Signature=${signature}$`,
      ),
    );
  }
});

/** Signs again what arrived, so that anything which changed after the hook is refused. */
function demandSignature({ method, path, rawQuery, headers, text }, next) {
  const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)?.[1].split(';') ?? [];
  const request = {
    method,
    path: rawQuery ? `${path}?${rawQuery}` : path,
    headers: Object.fromEntries(names.map((name) => [name, headers[name]])),
    body: text,
    region: 'eu-west-1',
    service: 'execute-api',
  };
  const keys = { accessKeyId: CREDENTIALS.access_key_id, secretAccessKey: CREDENTIALS.secret_access_key };
  return aws4.sign(request, keys).headers.Authorization === headers.authorization ? next() : { status: 403 };
}

test.skipIf(!CAN_SERVE_REGISTRY)(
  'a release with it is the same from any folder, installs from a static registry, and applies with no Node on PATH',
  async () => {
    const env = { GPG_PRIVATE_KEY: process.env.TEST_KEY, PASSPHRASE: process.env.TEST_PASSPHRASE };
    const build = `build openapi.yaml --name demo --version 1.0.0 --out release --platforms ${PLATFORM}`.split(' ');
    const folders = [repository(SIGN), repository(SIGN)];
    for (const cwd of folders) await succeed(cli(build, { cwd, env }));
    const [first, second] = folders.map((cwd) => join(cwd, `release/terraform-provider-demo_1.0.0_${PLATFORM}.zip`));
    expect(await hashFile(first)).toBe(await hashFile(second));

    const [site, api] = [await startStaticHost(), await startApi()];
    api.on(/^/, demandSignature);
    await succeed(
      cli(['registry', 'release', '--namespace', 'acme', '--out', site.folder, '--url', site.url], { cwd: folders[0] }),
    );
    const block = `provider "demo" {\n endpoint = "${api.url}"\n region = "eu-west-1"\n access_key_id = "AKIDEXAMPLE"\n}`;
    const tf = new Terraform(required('demo', `${site.host}/acme/demo`, '1.0.0') + block, site.env);
    await succeed(tf.run(['init']));
    const configuration = blocks({
      'demo_machine.a': 'name = "né"',
      'data.demo_machine_instance.a': 'id = demo_machine.a.id',
    });
    expect((await tf.tryApply(configuration)).errors).toEqual([
      expect.stringMatching(/secret_access_key is not set.*DEMO_SECRET_ACCESS_KEY/),
    ]);
    tf.env.DEMO_SECRET_ACCESS_KEY = 'wrong';
    expect((await tf.tryApply()).errors).toEqual([expect.stringContaining('answered 403')]);
    tf.env.DEMO_SECRET_ACCESS_KEY = CREDENTIALS.secret_access_key;
    await tf.apply();
    expect([tf.state('data.demo_machine_instance.a').name, await tf.plan()]).toEqual(['né', {}]);
    await tf.destroy();
    expect(api.objects.size).toBe(0);
  },
);

/** Each status lasts for one read. Only a stopped machine can be resized. */
async function startMachines() {
  const api = await startApi();
  const held = () => api.objects.get('/machines/1');
  const act = (from, change) => (request) =>
    held().status === from ? Object.assign(held(), change(request.body)) && { status: 204 } : { status: 400 };
  api.on('POST /machines', (request, next) => next({ ...request, body: { ...request.body, status: 'starting' } }));
  api.on('PUT /machines/1', ({ body }) => ({ body: Object.assign(held(), body) }));
  api.on(
    'POST /machines/1/stop',
    act('running', () => ({ status: 'stopping' })),
  );
  api.on(
    'POST /machines/1/resize',
    act('stopped', ({ size }) => ({ size })),
  );
  api.on(
    'POST /machines/1/start',
    act('stopped', () => ({ status: 'starting' })),
  );
  api.on('GET /machines/1', async (_, next) => {
    const reply = await next();
    if (held()) held().status = { starting: 'running', stopping: 'stopped' }[held().status] ?? held().status;
    return reply;
  });
  return { api, held };
}

test('the second example stops, resizes and starts, and picks up where a failure left it', async () => {
  const { api, held } = await startMachines();
  const tf = await terraform(SPEC, { api, ...RESIZE });
  const sized = (size, name = 'a') => blocks({ 'demo_machine.a': `name = "${name}"; size = ${size}` });
  await tf.apply(sized(1));
  api.forget();
  api.first('POST /machines/1/resize', { status: 400, body: { message: 'no capacity' } });
  expect((await tf.tryApply(sized(2))).errors).toEqual([
    expect.stringMatching(/no capacity.*update hook of machine, at hooks.ts:13\./s),
  ]);
  expect(await tf.apply(sized(2, 'b'))).toMatchObject({ actions: { 'demo_machine.a': 'update' }, warnings: [] });
  expect(api.writes()).toEqual([
    ...['stop', 'resize', 'resize', 'start'].map((verb) => `POST /machines/1/${verb}`),
    'PUT /machines/1',
  ]);
  expect([held(), tf.state('demo_machine.a')]).toMatchObject(Array(2).fill({ name: 'b', size: 2, status: 'running' }));
  expect((await tf.apply(sized(3, 'b'))).warnings).toEqual([]);
  expect([held(), tf.state('demo_machine.a')]).toMatchObject(Array(2).fill({ size: 3, status: 'running' }));
});

test('the third translates in a create, an update and a refresh', async () => {
  const { api, held } = await startMachines();
  const tf = await terraform(SPEC, { api, ...TRANSLATE });
  for (const script of ['echo é', 'echo b']) {
    expect((await tf.apply(blocks({ 'demo_machine.a': `name = "a"; script = "${script}"` }))).warnings).toEqual([]);
    expect([held().script, tf.state('demo_machine.a').script]).toEqual([
      Buffer.from(script).toString('base64'),
      script,
    ]);
  }
  expect(await tf.plan()).toEqual({});
  held().script = btoa('changed outside');
  await tf.apply(undefined, '-refresh-only');
  expect(tf.state('demo_machine.a').script).toBe('changed outside');
});

const MISTAKES = `/// <reference path="./openapi-provider.d.ts" />
import type { Hooks } from 'openapi-provider-action';

export default {
  // @ts-expect-error
  request: (_, { settings }) => void settings.absent,
  resources: {
    machine: {
      create: async ({ api, planned }) => {
        const job = await api.waitFor('it', async () => planned.name !== '' && { id: 12 });
        await api.post('/{size}', {}, { params: { size: planned.size } });
        return { id: job.id };
      },
      async delete({ api }) {
        await api.post('/archive');
        return 'forget';
      },
      async update({ planned, prior }, next) {
        const [name, id]: string[] = [planned.name, prior.id];
        // @ts-expect-error
        const text: string | null | undefined = planned.size;
        // @ts-expect-error
        await next({ szie: 1 });
      },
    },
    // @ts-expect-error
    machines: {},
  },
} satisfies Hooks;
`;

test('the examples fit the types that the command writes, and mistakes do not', async () => {
  const cwd = repository({ config: SIGN.config, files: {} });
  cpSync(packagePath('dist/types'), join(cwd, 'node_modules/openapi-provider-action/dist/types'), { recursive: true });
  cpSync(packagePath('package.json'), join(cwd, 'node_modules/openapi-provider-action/package.json'));
  cpSync(packagePath('node_modules/@types/aws4'), join(cwd, 'node_modules/@types/aws4'), { recursive: true });
  await succeed(cli(/^openapi-provider (types .*)$/m.exec(page)[1].split(' '), { cwd }));
  const sources = [...[SIGN, RESIZE, TRANSLATE].map(({ files }) => files['hooks.ts']), MISTAKES];
  for (const [index, source] of sources.entries()) writeFileSync(join(cwd, `${index}.ts`), source);
  const flags = [
    '--noEmit',
    '--strict',
    '--exactOptionalPropertyTypes',
    '--module',
    'nodenext',
    '--types',
    'node',
    '--typeRoots',
    packagePath('node_modules/@types'),
  ];
  const tsc = [packagePath('node_modules/typescript/bin/tsc'), ...flags, ...sources.map((_, index) => `${index}.ts`)];
  expect(await run(process.execPath, tsc, { cwd })).toMatchObject({ code: 0, output: '' });
});
