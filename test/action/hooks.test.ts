import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PLATFORM } from '../../scripts/terraform.ts';
import { inheritedVariables } from '../../src/verify/environment.ts';
import { startApi } from '../support/api.ts';
import { startGitHub, TOKEN } from '../support/github.ts';
import { cli, succeed } from '../support/process.ts';
import { pullRequest, push, runAction, SIGNING, sha, tag } from '../support/runner.ts';
import { scratch } from '../support/scratch.ts';
import { crud, openapi } from '../support/specs.ts';
import { workflowErrors } from '../support/workflows.ts';

/** A repository whose hooks write their environment to `trace` as soon as they are run. */
function repository(value = 1, trace = join(scratch(), 'trace')) {
  const files = {
    'openapi.yaml': JSON.stringify(openapi(crud('/things'))),
    'openapi-provider.yaml': 'hooks: hooks.ts\nprovider: { name: demo }',
    'hooks.ts': `import { writeFileSync } from 'node:fs';
      import { value } from './value';
      writeFileSync(${JSON.stringify(trace)}, JSON.stringify(process.env));
      export default { request({ headers }) { headers.value = value; } };`,
    'value.ts': `import own from 'installed'; export const value = own + ${value};`,
  };
  return { trace, committed: files, files: { ...files, 'node_modules/installed/index.js': 'module.exports = "v";' } };
}

test('check, diff, docs, types, dev and build never run the hooks', async () => {
  const { files, trace } = repository();
  const cwd = scratch(files);
  const build = `build openapi.yaml --version 1.0.0 --out release --platforms ${PLATFORM}`;
  const others = [
    'check',
    'diff release/terraform-provider-demo_1.0.0_model.json',
    'docs --out docs',
    'types',
    'dev --out .provider',
  ];
  for (const line of [build, ...others.map((start) => `${start} openapi.yaml`)])
    await succeed(cli(line.split(' '), { cwd }));
  expect(existsSync(trace)).toBe(false);

  writeFileSync(join(cwd, 'value.ts'), 'export const = 1');
  expect(await cli([...build.split(' '), '--fail-on', 'never'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/value.ts:1: error.*The hooks cannot be bundled, so there is no provider/s),
  });
  expect((await cli('types openapi.yaml --out hooks.ts'.split(' '), { cwd })).stderr).toContain(
    'this command did not write it',
  );
});

test('a changed hook is told on the pull request and gives an alpha, and the Action runs none of it', async () => {
  const hub = await startGitHub();
  const first = repository(1);
  const second = repository(2, first.trace);
  for (const [path, text] of Object.entries(first.committed)) hub.files.set(`${sha('c1')}:${path}`, text);
  const act = (event, { files }) => succeed(runAction(hub, event, { files, inputs: SIGNING }));
  expect((await act(push('c1'), first)).outputs.version).toBe('0.1.0-alpha.1');
  expect((await act(pullRequest('c1'), first)).summary).toContain('This changes nothing');
  expect((await act(pullRequest('c1'), second)).summary).toContain('`provider`: hooks changed');
  expect((await act(push('c2'), first)).outputs.released).toBe('false');
  expect((await act(push('c3'), second)).outputs.version).toBe('0.1.0-alpha.2');
  expect(existsSync(first.trace)).toBe(false);
});

test("init's workflow installs the packages that hooks import", async () => {
  const cwd = scratch(repository().files);
  await succeed(cli(['init', 'openapi.yaml'], { cwd }));
  const workflow = readFileSync(join(cwd, '.github/workflows/provider.yml'), 'utf8');
  expect(workflow.match(/- run: npm ci --omit=dev --ignore-scripts\n {6}- uses: acme/g)).toHaveLength(2);
  expect(workflowErrors(workflow)).toEqual([]);
});

test('a missing package is annotated on its line', async () => {
  const { code, errors } = await runAction(await startGitHub(), push('c1'), { files: repository().committed });
  expect([code, errors[0]]).toEqual([1, expect.stringMatching(/title=invalid-hooks,file=value.ts,line=1::.*npm ci/)]);
});

test("the gate runs them without the release's secrets, and never those of an open pull request", async () => {
  const [hub, api] = [await startGitHub(), await startApi()];
  const { files, trace } = repository();
  const inputs = { ...SIGNING, 'verify-endpoint': api.url };
  const refused = await runAction(hub, pullRequest('base'), { files, inputs: { ...inputs, release: 'alpha' } });
  expect([refused.errors, existsSync(trace)]).toEqual([
    [expect.stringContaining('a pull request that is not merged')],
    false,
  ]);

  const env = {
    GH_TOKEN: 'another-token',
    ACTIONS_RUNTIME_TOKEN: 'runner-token',
    COPY: SIGNING['gpg-private-key'],
    MINE: TOKEN,
    KEPT: 'kept',
  };
  await succeed(runAction(hub, tag('v1.0.0'), { files, inputs, env }));
  const seen = readFileSync(trace, 'utf8');
  expect([JSON.parse(seen).KEPT, api.requests[0].headers.value]).toEqual(['kept', 'v1']);
  for (const secret of [TOKEN, 'PRIVATE KEY', SIGNING.passphrase, 'another-token', 'runner-token', 'GITHUB_OUTPUT'])
    expect(seen).not.toContain(secret);
});

test.each([
  ['a test token', 'for-the-api', true, true],
  ["the Action's own token, without hooks", TOKEN, false, true],
  ["the Action's own token, with hooks", TOKEN, true, false],
])('a provider called github takes GITHUB_TOKEN if it is %s: %#', (_, GITHUB_TOKEN, hasHooks, isPassed) => {
  const model = { provider: { arguments: [{ name: 'token' }] }, hooks: hasHooks ? { digest: '' } : undefined };
  expect(inheritedVariables({ GITHUB_TOKEN }, model, 'github', [TOKEN])).toHaveLength(Number(isPassed));
});
