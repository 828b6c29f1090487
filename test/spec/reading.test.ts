import { join } from 'node:path';
import yaml from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { analyse } from '../../src/compiler/analyse.ts';
import { startApi } from '../support/api.ts';
import { scratch } from '../support/scratch.ts';
import { compile, compileClean, crud, openapi, ref, string, thing } from '../support/specs.ts';

const CLEAN = `swagger: "2.0"
info: { title: "Café – API", version: "1" }
paths:
  /things:
    post:
      parameters: [{ name: body, in: body, schema: { $ref: "#/definitions/Thing" } }]
      responses: { "201": { description: ok, schema: { $ref: "#/definitions/Thing" } } }
  /things/{id}:
    get:
      responses: { "200": { description: ok, schema: { $ref: "#/definitions/Thing" } } }
    delete:
      responses: { "204": { description: gone } }
definitions:
  Thing:
    properties:
      id: { type: string, readOnly: true }
      "yes": { type: string, enum: ["no", "on", "2024-01-02"], default: "2024-01-02" }
      "2024-01-02": { type: string, description: "a €", x-terraform-sensitive: true }
      other: { type: string, description: "a €", x-terraform-sensitive: true }
`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a spec as people save it gives the same model', async () => {
  const { model } = await compileClean(CLEAN);
  test('the clean one is read as written', () => {
    expect(model.provider.title).toBe('Café – API');
    expect(model.resources[0].schema.attributes.find(({ key }) => key === 'yes')).toMatchObject({
      type: { enum: ['no', 'on', '2024-01-02'] },
      default: '2024-01-02',
    });
  });
  test.each(
    Object.entries({
      'a byte-order mark': `\uFEFF${CLEAN}`,
      'UTF-16 with a mark': utf16(`\uFEFF${CLEAN}`),
      'big-endian UTF-16 without one': utf16(CLEAN).swap16(),
      'Windows-1252': Buffer.from(CLEAN.replace('–', '\x96').replaceAll('€', '\x80'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'JSON in a .yaml file, with a mark': `\uFEFF${JSON.stringify(yaml.load(CLEAN))}`,
      'unquoted numbers, dates and yes': CLEAN.replace(/"(2\.0|20[014]|yes|no|on|2024-01-02)"/g, '$1'),
      '"true" for a flag': CLEAN.replaceAll('sensitive: true', 'sensitive: "true"'),
      'an anchor and a merge key': CLEAN.replace('"2024-01-02": {', '"2024-01-02": &shared {').replace(
        /other: .*/,
        'other: { <<: *shared }',
      ),
      'document markers': `---\n${CLEAN}...\n`,
    }),
  )('%s', async (_, saved) => expect((await compileClean(saved)).model).toEqual(model));

  test.each(['api spec #1 (50%).txt', 'spec', 'ünï.JSON'])('a file called %s', async (name) => {
    expect((await analyse({ spec: join(scratch({ [name]: CLEAN }), name) })).model).toEqual(model);
  });
});

test('a legacy code page is warned of, at its first line', async () => {
  const { findings } = await compile(Buffer.from(CLEAN.replace(/[–€]/g, ''), 'latin1'));
  expect(findings).toMatchObject([{ rule: 'spec-defect', line: 2, fix: 'Save it as UTF-8.' }]);
});

test.each([
  ['a login page', '<!DOCTYPE html><html><title>Sign in</title>', 'an HTML page, perhaps a login'],
  ['a Postman collection', { info: { _postman_id: '1' }, item: [] }, 'Postman collection'],
  ['an empty file', '', 'is empty'],
  ['an archive', Buffer.from('PK\x03\x04\x00\x00'), 'binary file'],
  ['an LFS pointer', 'version https://git-lfs.github.com/spec/v1\n', 'Git LFS pointer'],
  [
    'a merge conflict',
    `${CLEAN}<<<<<<< HEAD\na: 1\n=======\n`,
    'openapi.yaml:20: the file has an unresolved merge conflict',
  ],
  ['a code fence', `\`\`\`yaml\n${CLEAN}\`\`\`\n`, 'openapi.yaml:1: the file has a Markdown code fence'],
  ['a no-break space', 'openapi: 3.0.0\ninfo:\u00a0x\npaths: {}\n', 'openapi.yaml:2: a no-break space'],
  ['two documents', `${CLEAN}---\n${CLEAN}`, 'several YAML documents'],
  ['a syntax error', 'openapi: 3.0.0\npaths:\n  a: [\n', 'openapi.yaml:4:1: not valid YAML'],
  ['an unknown version', { openapi: '4.0.0' }, 'declares version "4.0.0"'],
  ['another kind of YAML', 'kind: Deployment', 'neither an "openapi" nor a "swagger" key'],
])('%s is named for what it is', async (_, content, message) => {
  await expect(compile(content)).rejects.toMatchObject({ exitCode: 2, message: expect.stringContaining(message) });
});

describe('a spec in many files', () => {
  const whole = openapi(crud('/things', ref('Thing')), {
    schemas: { Thing: thing({ name: string, part: { properties: { size: string } } }) },
  });
  const elsewhere = (node) =>
    JSON.parse(JSON.stringify(node).replaceAll('#/components/schemas/Thing', '../my%20schemas/thing.yaml'));
  const root = openapi({
    '/things': { get: { $ref: 'paths/all.yaml#/get' }, post: { $ref: 'paths/all.yaml#/post' } },
    '/things/{id}': { $ref: 'paths/one.yaml' },
  });
  const files = {
    'paths/all.yaml': elsewhere(whole.paths['/things']),
    'paths/one.yaml': elsewhere(whole.paths['/things/{id}']),
    'my schemas/thing.yaml': {
      ...thing({ name: string, part: { $ref: '#/$defs/a~1b' } }),
      $defs: { 'a/b': { properties: { size: string } } },
    },
  };

  test('gives the same model as one file, and so does the bundle that a release carries', async () => {
    const { model } = await compileClean(whole);
    const split = await compileClean(root, {}, files);
    expect(split.model).toEqual(model);
    expect((await compileClean((await split.sources()).spec)).model).toEqual(model);
  });

  test('has its findings in the file that they concern', async () => {
    const { findings } = await compile(
      root,
      {},
      { ...files, 'my schemas/thing.yaml': 'properties:\n  id: { type: string }\n  token:\n    type: string\n' },
    );
    expect(findings).toMatchObject([
      { rule: 'unmarked-secret', file: expect.stringMatching(/my schemas\/thing\.yaml$/), line: 3 },
    ]);
  });

  test('may be fetched, but may not then refer to a local file', async () => {
    const api = await startApi();
    const local = join(scratch({ 'local.json': thing() }), 'local.json');
    api.on('GET /openapi.json', {
      body: { ...root, paths: { ...root.paths, ...crud('/locals', { $ref: `file://${local}` }) } },
    });
    for (const [name, body] of Object.entries(files)) api.on(`GET /${encodeURI(name)}`, { body });
    expect((await analyse({ spec: `${api.url}/openapi.json` })).model.resources.map(({ name }) => name)).toEqual([
      'things',
    ]);
  });
});

test('a URL that fails is named without its credentials', async () => {
  const api = await startApi();
  await expect(analyse({ spec: `http://me:hush@${api.host}/spec?token=hush` })).rejects.toThrow(
    new RegExp(`^${api.url}/spec answered HTTP 404`),
  );
});
