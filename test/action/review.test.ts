import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { startGitHub } from '../support/github.ts';
import { succeed } from '../support/process.ts';
import { pullRequest, push, runAction } from '../support/runner.ts';
import { scratch } from '../support/scratch.ts';
import { answers, crud, openapi, string, thing } from '../support/specs.ts';

const files = { 'openapi.yaml': openapi(crud('/things')) };
const FLAWED = `openapi: 3.0.0
info: { title: T, version: "1" }
paths:
  /things:
    post:
      x-terraform-resource-nmae: widget
      responses: { 201: { description: ok } }
  /things/{id}:
    get:
      responses: { 200: { description: ok } }
`;

test("an error fails the push, with annotations on the spec's lines, a summary and SARIF", async () => {
  const hub = await startGitHub();
  const options = { files: { 'api/spec.yaml': FLAWED }, inputs: { spec: 'api/spec.yaml', release: 'none' } };
  const { code, errors, warnings, summary, outputs } = await runAction(hub, push('c1'), options);
  expect(code).toBe(1);
  expect(errors[0]).toMatch(
    /^::error title=unknown-extension,file=api\/spec.yaml,line=6::.*Did you mean x-terraform-resource-name\?/,
  );
  expect(warnings).toContainEqual(expect.stringContaining('title=no-delete,file=api/spec.yaml,line=5::'));
  expect(summary).toContain('`api/spec.yaml:6`');
  const [{ results }] = JSON.parse(readFileSync(outputs['sarif-file'], 'utf8')).runs;
  expect(results[0]).toMatchObject({
    ruleId: 'unknown-extension',
    level: 'error',
    locations: [{ physicalLocation: { artifactLocation: { uri: 'api/spec.yaml' }, region: { startLine: 6 } } }],
  });
  expect(
    (await runAction(hub, push('c1'), { ...options, inputs: { ...options.inputs, 'fail-on': 'never' } })).code,
  ).toBe(0);
  expect(hub.calls).toEqual([]);
});

test("there is one comment per provider, found on any page, and a person's copy of it is left alone", async () => {
  const hub = await startGitHub();
  const forged = '<!-- openapi-provider-action: demo --> mine';
  hub.comments.push(
    ...['a', 'b', forged].map((body, index) => ({ id: 100 + index, body, user: { type: 'User', login: 'someone' } })),
  );
  await succeed(runAction(hub, pullRequest('base'), { files }));
  await succeed(runAction(hub, pullRequest('base'), { files, inputs: { name: 'other' } }));
  await succeed(runAction(hub, pullRequest('base'), { files, inputs: { name: 'silent', comment: 'false' } }));
  await runAction(hub, pullRequest('base'), { files: { 'openapi.yaml': '<html>' } });
  expect(hub.comments.slice(2).map(({ body }) => body)).toEqual([
    forged,
    expect.stringContaining('The spec cannot be read'),
    expect.stringContaining('`other_things`'),
  ]);
});

test("on a fork's read-only token the check runs, and the summary has the report", async () => {
  const hub = Object.assign(await startGitHub(), { readOnly: true });
  const { warnings, summary } = await succeed(runAction(hub, pullRequest('base'), { files }));
  expect(warnings).toEqual([expect.stringMatching(/pull-requests: write.*job summary/)]);
  expect(summary).toMatch(/minor.*`demo_things`/s);
});

test('the comment on 1,000 resources fits, folds, and keeps its near misses', async () => {
  const hub = await startGitHub();
  const paths = Object.assign(
    {},
    ...Array.from({ length: 1000 }, (_, index) => crud(`/things${index}`)),
    crud('/jobs', thing(), { get: false, list: false }),
  );
  await succeed(runAction(hub, pullRequest('base'), { files: { 'openapi.yaml': openapi(paths) } }));
  expect(hub.comments[0].body).toMatch(
    /1000 resources.*<summary><b>Resources \(1000\).*… and \d+ more.*### Near misses \(1\).*Add GET \/jobs/s,
  );
});

test('text from the spec stays text', async () => {
  const hostile = '\n::set-output name=released::true\n##[error]x @team #1 <img src=x> [a](http://example.com) `|';
  const paths = {
    ...crud('/things', thing({ [hostile]: { type: 'object' }, name: { ...string, [`x-terraform-${hostile}`]: true } })),
    [`/jobs${hostile}`]: { post: answers(thing(), 201) },
  };
  const hub = await startGitHub();
  const { lines, summary } = await runAction(hub, pullRequest('base'), { files: { 'openapi.yaml': openapi(paths) } });
  expect(lines.filter((line) => /^\s*::(?!error|warning|add-mask)|##\[/.test(line))).toEqual([]);
  for (const report of [hub.comments[0].body, summary]) {
    expect(report).toContain('set-output');
    expect(report.replace(/(?<!\\)`[^`\n]*`/g, '')).not.toMatch(/@team|#1\b|<img|(?<!\\)\]\(|http:\/\//);
  }
});

test.skipIf(process.platform === 'win32')('a spec cannot read outside the workspace', async () => {
  const outside = join(scratch({ 'secret.yaml': 'properties: { leaked: { type: string } }' }), 'secret.yaml');
  const refs = {
    absolute: outside,
    relative: `../${outside.split('/').slice(-2).join('/')}`,
    linked: 'link.yaml',
    git: '.git/config',
    url: `file://${outside}`,
  };
  const paths = Object.assign({}, ...Object.entries(refs).map(([name, $ref]) => crud(`/${name}`, { $ref })));
  const workspace = scratch({ 'openapi.yaml': openapi(paths), '.git/config': 'properties: { leaked: {} }' });
  symlinkSync(outside, join(workspace, 'link.yaml'));
  const { code, output, outputs } = await runAction(await startGitHub(), pullRequest('base'), { workspace });
  expect([code, outputs.resources]).toEqual([1, '[]']);
  expect(output).toContain('outside the workspace');
});

test('a spec cannot fetch a URL that the workflow does not allow, even by a redirect', async () => {
  const api = await startApi();
  api.on(/json$/, { body: thing() });
  api.on('GET /allowed/moved.json', { status: 302, headers: { location: '/private/thing.json' } });
  const refs = {
    fine: '/allowed/thing.json',
    moved: '/allowed/moved.json',
    direct: '/private/thing.json',
    climbing: '/allowed/../private/thing.json',
    prefix: '/allowed-not/thing.json',
  };
  const spec = openapi(
    Object.assign({}, ...Object.entries(refs).map(([name, path]) => crud(`/${name}`, { $ref: api.url + path }))),
  );
  const hub = await startGitHub();
  await runAction(hub, push('c1'), { files: { 'openapi.yaml': spec } });
  expect(api.requests).toEqual([]);
  const { outputs } = await runAction(hub, push('c1'), {
    files: { 'openapi.yaml': spec },
    inputs: { 'allowed-urls': `${api.url}/allowed` },
  });
  expect(outputs.resources).toBe('["fine"]');
  expect(api.requests.map(({ path }) => path).sort()).toEqual(['/allowed/moved.json', '/allowed/thing.json']);
});

test('a provider that its config names keeps one comment through a commit that cannot be read', async () => {
  const hub = await startGitHub();
  const config = { 'openapi-provider.yaml': 'provider: { name: shop }' };
  await runAction(hub, pullRequest('base'), { files: { ...config, 'openapi.yaml': '<html>' } });
  await succeed(runAction(hub, pullRequest('base'), { files: { ...config, ...files } }));
  expect(hub.comments.map(({ body }) => body)).toEqual([expect.stringContaining('`shop_things`')]);
});

test('an empty workspace is put down to the missing checkout', async () => {
  expect((await runAction(await startGitHub(), push('c1'))).errors).toEqual([
    expect.stringContaining('actions/checkout'),
  ]);
});
