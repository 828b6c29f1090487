import { createServer } from 'node:net';
import { join } from 'node:path';
import { ExtData } from '@msgpack/msgpack';
import { expect, onTestFinished, test } from 'vitest';
import { listenOnLoopback } from '../../src/provider/plugin/serve.ts';
import { listen, startApi } from '../support/api.ts';
import { run } from '../support/process.ts';
import { connect, packed, unpacked } from '../support/simulator.ts';
import { compileClean, crud, openapi, string, thing } from '../support/specs.ts';
import { terraform } from '../support/terraform.ts';

const spec = openapi(
  crud('/groups/{group}/things', thing({ name: string, password: { ...string, format: 'password' } })),
);
const { model } = await compileClean(spec);
const type = 'demo_things';

test('identity is offered, accepted for an import, and returned by a read', async () => {
  const api = await startApi();
  api.objects.set('/groups/a%2Fb/things/7', { id: '7', name: 'n' });
  const call = connect(model);
  const part = (name) => ({ name, type: '"string"', requiredForImport: true });
  expect((await call('GetResourceIdentitySchemas')).schemas).toEqual({
    [type]: { attributes: [part('group'), part('id')] },
  });
  await call('ConfigureProvider', { config: packed({ endpoint: api.url }) });
  const identity = { group: 'a/b', id: '7' };
  const [imported] = (await call('ImportResourceState', { type, identity: { data: packed(identity) } })).imported;
  const read = await call('ReadResource', imported);
  expect(unpacked(read.state)).toMatchObject({ ...identity, name: 'n' });
  expect(unpacked(read.identity.data)).toEqual(identity);
});

test('each rename of a part of the identity raises its version, and a stored identity is upgraded', async () => {
  const config = { resources: { things: { attributes: { group: { renamed_from: ['org', 'team'] } } } } };
  const call = connect((await compileClean(spec, config)).model);
  expect(Number((await call('GetResourceIdentitySchemas')).schemas[type].version)).toBe(2);
  for (const [version, name] of ['org', 'team'].entries()) {
    const raw = { json: Buffer.from(JSON.stringify({ [name]: 'g', id: '7' })) };
    const { identity } = await call('UpgradeResourceIdentity', { type, version, raw });
    expect(unpacked(identity.data)).toEqual({ group: 'g', id: '7' });
  }
});

test('with unknown provider arguments, a read is deferred where Terraform allows that', async () => {
  const call = connect(model);
  await call('ConfigureProvider', { config: packed({ endpoint: new ExtData(0, new Uint8Array(1)) }) });
  const state = packed({ id: '7', group: 'g' });
  expect(await call('ReadResource', { type, state, client: { deferralAllowed: true } })).toMatchObject({
    deferred: { reason: 2 },
    diagnostics: [],
  });
  expect((await call('ReadResource', { type, state })).deferred).toBeUndefined();
});

test('a Terraform that would store a write-only value is refused it', async () => {
  const validate = async (writeOnlyAllowed) =>
    (
      await connect(model)('ValidateResourceConfig', {
        type,
        config: packed({ password_wo: 'p' }),
        client: { writeOnlyAllowed },
      })
    ).diagnostics;
  expect(await validate(false)).toMatchObject([{ summary: 'Write-only arguments need Terraform 1.11' }]);
  expect(await validate(true)).toEqual([]);
});

test('run by a person, the provider explains itself', async () => {
  const { providerFolder } = await terraform(spec);
  expect(await run(join(providerFolder, 'terraform-provider-demo'), [])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('This is a Terraform provider'),
  });
});

test('it serves without TLS when Terraform sends no certificate', async () => {
  const tf = await terraform(spec, { env: { TF_DISABLE_PLUGIN_TLS: '1' } });
  expect(Object.keys((await tf.schema()).resource_schemas)).toEqual([type]);
});

test('on TCP it takes the first free port of its range', async () => {
  const taken = Number((await listen(Object.assign(createServer(), { closeAllConnections() {} }))).split(':')[1]);
  const server = createServer();
  onTestFinished(() => server.close());
  const [, port] = /^tcp\|127\.0\.0\.1:(\d+)$/.exec(
    await listenOnLoopback(server, { PLUGIN_MIN_PORT: String(taken), PLUGIN_MAX_PORT: String(taken + 50) }),
  );
  expect(Number(port)).toBeGreaterThan(taken);
  expect(Number(port)).toBeLessThanOrEqual(taken + 50);
});
