import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { API_KEY, createBookshop } from '../../examples/bookshop/api.ts';
import { PLATFORM } from '../../scripts/terraform.ts';
import { packagePath } from '../../src/package-files.ts';
import { listen } from '../support/api.ts';
import { startGitHub, TOKEN } from '../support/github.ts';
import { run, succeed } from '../support/process.ts';
import { sha } from '../support/runner.ts';
import { scratch } from '../support/scratch.ts';

const root = packagePath('.');

async function tarball() {
  const folder = scratch();
  await succeed(run('npm', ['pack', '--pack-destination', folder], { cwd: root }));
  return join(folder, readdirSync(folder)[0]);
}

test("the README's install command leaves a command that works", { timeout: 600_000 }, async () => {
  const [, ...args] = /^npm install --global git\+\S+$/m
    .exec(readFileSync(packagePath('README.md'), 'utf8'))[0]
    .split(' ');
  const prefix = scratch();
  const env = { npm_config_prefix: prefix };
  await succeed(run('npm', args.with(-1, `git+${pathToFileURL(root)}`), { cwd: scratch(), env }));
  const check = run(join(prefix, 'bin/openapi-provider'), ['check', 'openapi.yaml'], {
    cwd: packagePath('examples/bookshop'),
  });
  expect((await succeed(check)).stdout).toContain('resource shelf_book');
});

const USE = `import { analyse, type Model } from 'openapi-provider-action';
const model: Model = (await analyse({ spec: 'openapi.yaml' })).model;
// @ts-expect-error: a name is text
const wrong: number = model.resources[0]?.name ?? '';
console.log(wrong);
`;

test.each([
  ['npm pack', tarball],
  ['a git URL', async () => `git+${pathToFileURL(root)}`],
])(
  'installed from %s, every command works and the compiler imports with its types',
  { timeout: 600_000 },
  async (_, source) => {
    const cwd = scratch({ 'package.json': { type: 'module' }, 'use.ts': USE });
    await succeed(
      run('npm', ['install', '--no-audit', '--prefer-offline', '--allow-git=all', await source()], { cwd }),
    );
    cpSync(packagePath('examples/bookshop/openapi.yaml'), join(cwd, 'openapi.yaml'));
    const hub = await startGitHub();
    const env = {
      GPG_PRIVATE_KEY: process.env.TEST_KEY,
      PASSPHRASE: process.env.TEST_PASSPHRASE,
      GITHUB_TOKEN: TOKEN,
      GITHUB_API_URL: hub.url,
      BOOKSHOP_API_KEY: API_KEY,
    };
    for (const [line, said] of [
      ['init openapi.yaml', 'Provider bookshop: 2 resources'],
      ['check openapi.yaml', 'resource shelf_book'],
      ['dev openapi.yaml --out .provider', 'TF_CLI_CONFIG_FILE'],
      [
        `verify openapi.yaml --yes --endpoint http://${await listen(createBookshop(() => {}))}/v1`,
        'has been destroyed',
      ],
      ['docs openapi.yaml --out pages', '7 pages'],
      [`build openapi.yaml --version 1.0.0 --out release --platforms ${PLATFORM}`, 'Signed with'],
      ['diff release/terraform-provider-bookshop_1.0.0_model.json openapi.yaml', 'No change'],
      [`release release --repository acme/repo --commit ${sha('c')}`, 'v1.0.0 is published'],
      ['registry release --namespace acme --out site', 'acme/bookshop 1.0.0'],
    ]) {
      expect(
        (await succeed(run(join(cwd, 'node_modules/.bin/openapi-provider'), line.split(' '), { cwd, env }))).stdout,
      ).toContain(said);
    }
    await succeed(
      run(packagePath('node_modules/.bin/tsc'), ['use.ts', '--strict', '--module', 'nodenext', '--target', 'es2022'], {
        cwd,
      }),
    );
    expect((await succeed(run(process.execPath, ['use.js'], { cwd }))).stdout).toBe('shelf\n');
    expect(existsSync(join(cwd, 'node_modules/zod'))).toBe(false);
  },
);
