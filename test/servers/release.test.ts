import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { PLATFORMS } from '../../src/release/platforms.ts';
import { startGitHub } from '../support/github.ts';
import { cli, run, succeed } from '../support/process.ts';
import { startServer } from '../support/real-server.ts';
import { startStaticHost } from '../support/registry.ts';
import { runAction, SIGNING, tag } from '../support/runner.ts';
import { scratch } from '../support/scratch.ts';
import { blocks, required, Terraform } from '../support/terraform.ts';

const PREFIX = 'terraform-provider-pdns_1.0.0_';
/** How each platform's Node starts: its executable format, and where that names the processor. */
const MACHINES = {
  linux_amd64: /^7f454c46.{28}3e00/,
  linux_arm64: /^7f454c46.{28}b700/,
  darwin_amd64: /^cffaedfe07000001/,
  darwin_arm64: /^cffaedfe0c000001/,
  windows_amd64: /^4d5a/,
};

test("from PowerDNS's own spec to a signed release that manages a zone", { timeout: 900_000 }, async () => {
  const server = await startServer('powerdns');
  onTestFinished(server.stop);
  const hub = await startGitHub();
  const platforms = PLATFORMS.map(({ name }) => name);
  const inputs = { ...SIGNING, spec: 'openapi.json', name: 'pdns', platforms: platforms.join() };
  const { outputs } = await succeed(
    runAction(hub, tag('v1.0.0'), { files: { 'openapi.json': readFileSync(server.spec) }, inputs }),
  );
  expect(outputs).toMatchObject({ version: '1.0.0', tag: 'v1.0.0', released: 'true' });

  const assets = hub.download('v1.0.0');
  const others = ['SHA256SUMS', 'SHA256SUMS.sig', 'manifest.json', 'model.json', 'signing-key.asc'];
  expect(Object.keys(assets).sort()).toEqual(
    [...platforms.map((name) => `${name}.zip`), ...others].map((name) => PREFIX + name).sort(),
  );
  for (const platform of platforms) {
    const files = unzipSync(assets[`${PREFIX}${platform}.zip`]);
    const suffix = platform.startsWith('windows') ? '.exe' : '';
    expect(Object.keys(files)).toEqual(
      expect.arrayContaining([
        `terraform-provider-pdns_v1.0.0${suffix}`,
        'runtime/openapi.json',
        'runtime/model.json',
        'runtime/LICENSE.node',
      ]),
    );
    expect(Buffer.from(files[`runtime/node${suffix}`].subarray(0, 20)).toString('hex')).toMatch(MACHINES[platform]);
  }

  const downloaded = scratch({ ...assets, 'trusted.asc': process.env.TEST_PUBLIC_KEY });
  const home = scratch();
  const gpg = (...args) =>
    succeed(
      run('gpg', ['--homedir', home, '--batch', '--no-autostart', ...args], { cwd: downloaded, env: { LC_ALL: 'C' } }),
    );
  await gpg('--import', 'trusted.asc');
  expect((await gpg('--verify', `${PREFIX}SHA256SUMS.sig`, `${PREFIX}SHA256SUMS`)).stderr).toContain('Good signature');
  expect(
    execFileSync('sha256sum', ['--check', `${PREFIX}SHA256SUMS`], { cwd: downloaded, encoding: 'utf8' }).match(
      /: OK$/gm,
    ),
  ).toHaveLength(6);

  const site = await startStaticHost();
  await succeed(cli(['registry', downloaded, '--namespace', 'acme', '--out', site.folder, '--url', site.url]));
  const header = `${required('pdns', `${site.host}/acme/pdns`, '1.0.0')}provider "pdns" {\n endpoint = "${server.url}/api/v1"\n api_key_header = "secret"\n}`;
  const tf = new Terraform(header, site.env);
  expect((await succeed(tf.run(['init', '-no-color']))).stdout).toMatch(
    /Installed .*acme\/pdns v1\.0\.0 \(self-signed/,
  );

  const zone = () =>
    fetch(`${server.url}/api/v1/servers/localhost/zones/example.test.`, { headers: { 'x-api-key': 'secret' } });
  const configuration = (kind) =>
    blocks({ 'pdns_zones.a': `server_id = "localhost"; name = "example.test."; kind = "${kind}"` });
  await tf.apply(configuration('Native'));
  expect(await (await zone()).json()).toMatchObject({ name: 'example.test.', kind: 'Native' });
  expect(await tf.plan()).toEqual({});

  expect((await tf.apply(configuration('Master'))).actions).toEqual({ 'pdns_zones.a': 'update' });
  expect((await (await zone()).json()).kind).toBe('Master');

  await succeed(tf.run(['state', 'rm', 'pdns_zones.a']));
  await succeed(tf.run(['import', 'pdns_zones.a', 'localhost/example.test.']));
  expect(tf.state('pdns_zones.a')).toMatchObject({ kind: 'Master', serial: (await (await zone()).json()).serial });
  expect(await tf.plan()).toEqual({});

  await tf.destroy();
  expect((await zone()).status).toBe(404);
});
