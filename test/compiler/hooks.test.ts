import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyse } from '../../src/compiler/analyse.ts';
import { HOOKS_RECEIVER } from '../../src/model/index.ts';
import { replacingArguments } from '../../src/report/behaviour.ts';
import { diffModels } from '../../src/report/diff.ts';
import { renderDocs } from '../../src/report/docs.ts';
import { scratch } from '../support/scratch.ts';
import { compile, compileClean, crud, integer, openapi, string, thing } from '../support/specs.ts';

const SPEC = openapi(crud('/things'));
const CONFIG = { hooks: 'hooks.ts' };
const withSource = (source, files = {}) => compile(SPEC, CONFIG, { 'hooks.ts': source, ...files });
const told = ({ findings }) =>
  findings.map(({ file, line, message, fix }) => `${file.replace(/^.*opa-\w+\//, '')}:${line}: ${message} ${fix}`);

function exportOf({ hooks }) {
  let exported;
  new Function(HOOKS_RECEIVER, 'require', '__filename', hooks.code)((own) => (exported = own), require, '/hooks.js');
  return exported;
}

test("imports are found as Node and TypeScript find them, and each package's licence is kept", async () => {
  const analysis = await withSource(
    `import { Hooks } from 'openapi-provider-action';
     import { sep } from 'node:path';
     import { a } from './lib/a.js';
     import { b } from './lib';
     import c from './c.json';
     import { d } from '#own';
     import modern from 'modern/feature';
     import old from '@scope/old';
     import { wrapped } from 'universal';
     enum Level { Low = 1 }
     export default { request: () => [sep.length, a, b, c, d, modern, old, wrapped, Level.Low] } satisfies Hooks;`,
    {
      'package.json': { imports: { '#own': './lib/d.ts' } },
      'lib/a.ts': Buffer.from('\uFEFFexport const a: string = "ä";\r\n', 'utf16le'),
      'lib/index.ts': 'export const b = "b";',
      'lib/d.ts': 'export const d = "d";',
      'c.json': '"c"',
      'node_modules/modern/package.json': {
        name: 'modern',
        version: '1.0.0',
        license: 'MIT',
        type: 'module',
        exports: { './feature': { browser: './no.js', node: { import: './yes.js' } } },
      },
      'node_modules/modern/LICENSE': 'Do as you like.',
      'node_modules/modern/yes.js':
        'import all from "marked"; export default all.default + import.meta.url.slice(0, 4);',
      'node_modules/modern/node_modules/marked/package.json': {},
      'node_modules/modern/node_modules/marked/index.js': 'exports.__esModule = true; exports.default = "in ";',
      'node_modules/@scope/old/package.json': { name: '@scope/old', version: '2.0.0', license: 'ISC', main: 'main' },
      'node_modules/@scope/old/main.js':
        'try { require("optional"); } catch { loose = "old"; module.exports = loose; delete loose; }',
      'node_modules/universal/package.json': { main: 'umd.js', module: 'esm.js' },
      'node_modules/universal/umd.js':
        '(function (factory) { factory(require, exports); })(function (require) { require("./part"); });',
      'node_modules/universal/esm.js': '/*! Keep this. */ export const wrapped = "whole";',
    },
  );
  expect(analysis.findings).toEqual([]);
  expect(exportOf(analysis).request()).toEqual([1, 'ä', 'b', 'c', 'd', 'in file', 'old', 'whole', 1]);
  expect(analysis.hooks.licenses).toMatch(
    /@scope\/old 2.0.0 \(ISC\).*modern 1.0.0 \(MIT\)\n\nDo as you like\..*Keep this/s,
  );
  expect(JSON.stringify(analysis.hooks)).not.toContain('opa-');
});

test.each([
  ['a syntax error', '\nexport default { request( };', {}, [/^hooks.ts:2: Expected identifier/]],
  [
    'one in an imported file',
    'export { default } from "./a";',
    { 'a.ts': '\n\nlet = = 1' },
    [/^a.ts:3: Unexpected "="/],
  ],
  [
    'what cannot be imported',
    'import "./absent";\nimport "absent";\nimport "./addon.node";\nimport "./key.pem";\nexport default {};',
    { 'addon.node': '', 'key.pem': 'secret' },
    [
      /^hooks.ts:1: Could not resolve ".\/absent". Correct the path/,
      /^hooks.ts:2: Could not resolve "absent".*npm ci/,
      /^hooks.ts:3: .*addon.node is a native module/,
      /^hooks.ts:4: .*key.pem is not TypeScript, JavaScript or JSON/,
    ],
  ],
  [
    'a missing export',
    '\nimport { b } from "./a";\nexport default b;',
    { 'a.ts': 'export {}' },
    [/^hooks.ts:2: No matching export in "a.ts"/],
  ],
  ['no default export', 'export const request = () => {};', {}, [/^hooks.ts:1: The hooks file has no default export/]],
  ['no export at all', '', {}, [/^hooks.ts:1: The hooks file has no default export/]],
  [
    'a function for the hooks',
    '\nexport default () => ({});',
    {},
    [/^hooks.ts:2: The default export is not an object/],
  ],
  [
    'values of the wrong kind',
    'export default { request: "x",\n resources: { things() {} } };',
    {},
    [/^hooks.ts:1: "request" is not a function/, /^hooks.ts:2: "resources.things" is not an object/],
  ],
  [
    'a misspelt module of Node, and a computed path',
    'import "node:cryto";\nexport default { request: (name) => import(`./lib/${name}.ts`) };',
    {},
    [/^hooks.ts:1: Node has no module "node:cryto"/, /^hooks.ts:2: Could not resolve import.*plain text/],
  ],
  [
    'a file of an odd name',
    'export { default } from "./ö %20.ts";',
    { 'ö %20.ts': 'export default { a() {} };' },
    [/^ö %20.ts:1: "a" is not/],
  ],
  ['top-level await', '\nawait 1;\nexport default {};', {}, [/^hooks.ts:2: Top-level await.* Await it inside a hook/]],
  [
    'names that nothing has, wherever they are written',
    'import { more } from "./a";\nconst hooks = {\n  onRequest() {},\n  resources: { ...more,\n    "thing": {} } };\nexport default hooks;',
    { 'a.ts': 'const things = {\n  destroy() {} };\nexport const more = { things,\n  demo_things: {} };' },
    [
      /^a.ts:2: "resources.things.destroy" is not a hook. Known: create, read, update, delete/,
      /^a.ts:4: There are hooks for "demo_things".* Did you mean "things"\?/,
      /^hooks.ts:3: "onRequest" is not a hook/,
      /^hooks.ts:5: There are hooks for "thing".* Did you mean "things"\?/,
    ],
  ],
])('a finding gives the line of %s', async (_, source, files, findings) => {
  expect(told(await withSource(source, files))).toEqual(findings.map((pattern) => expect.stringMatching(pattern)));
});

test.skipIf(process.platform === 'win32')('confined reading takes nothing from outside the workspace', async () => {
  const outside = scratch({
    'secret.json': '"leaked"',
    'node_modules/above/index.js': 'module.exports = "leaked"',
    'work/openapi.yaml': SPEC,
    'work/config.yaml': CONFIG,
    'work/other.yaml': { hooks: '../node_modules/above/index.js' },
    'work/.git/token.json': '"leaked"',
    'work/node_modules/pointing/package.json': { main: '../../../secret.json' },
  });
  const [root, secret] = [join(outside, 'work'), join(outside, 'secret.json')];
  const paths = [secret, '../secret.json', './link.json', './.git/token.json', 'above', 'linked', 'pointing'];
  const imports = paths.map((path) => `import ${JSON.stringify(path)};`);
  writeFileSync(join(root, 'hooks.ts'), [...imports, 'export default {};'].join('\n'));
  symlinkSync(secret, join(root, 'link.json'));
  symlinkSync(join(outside, 'node_modules/above'), join(root, 'node_modules/linked'));
  const read = (config, confine) => analyse({ spec: join(root, 'openapi.yaml'), config: join(root, config), confine });
  const confined = await read('config.yaml', { root, urls: [] });
  expect(confined.findings.map(({ line, message }) => [line, message])).toEqual(
    paths.map((path, index) => [index + 1, `Could not resolve "${path}".`]),
  );
  expect(told(await read('other.yaml', { root, urls: [] }))).toEqual([
    expect.stringContaining('is outside the workspace'),
  ]);
  expect((await read('config.yaml')).findings).toEqual([]);
});

test('a change to the code, or to what it imports, is a fix; one to comments and layout is none', async () => {
  const source = 'import { a } from "./a"; export default { request: () => a };';
  const modelOf = async (own, a = 1) => (await withSource(own, { 'a.ts': `export const a = ${a};` })).model;
  const [none, first] = [(await compile(SPEC)).model, await modelOf(source)];
  const fix = (message) => ({
    bump: 'patch',
    changes: [{ level: 'fix', kind: 'provider', subject: 'provider', message }],
  });
  expect(diffModels(first, await modelOf(`/*! Mine. */ // Why.\r\n${source.replace('; ', ';\r\n\r\n')}`)).bump).toBe(
    'none',
  );
  expect(diffModels(first, await modelOf(source, 2))).toEqual(fix('hooks changed'));
  expect([diffModels(none, first), diffModels(first, none)]).toEqual([fix('hooks added'), fix('hooks removed')]);
});

test('hooks stand in for the operations that a spec lacks, and only where they are', async () => {
  const bare = (path) => crud(path, thing({ name: string, size: integer }), { put: false, delete: false });
  const attributes = { size: { 'x-terraform-force-new': false } };
  const config = { ...CONFIG, resources: { things: { attributes }, others: { attributes } } };
  const files = { 'hooks.ts': 'export default { resources: { things: { update() {}, delete() {} } } };' };
  const spec = openapi({ ...bare('/things'), ...bare('/others') });
  const { model, findings } = await compileClean(spec, config, files);
  expect(model.resources.map((own) => [own.name, own.hooked, replacingArguments(own.schema)])).toEqual([
    ['others', undefined, ['name', 'size']],
    ['things', ['update', 'delete'], ['name']],
  ]);
  expect(findings.map(({ message }) => message)).toEqual([
    'others has no delete operation.',
    expect.stringMatching(/^others.size is said not to replace the object, and neither/),
  ]);
  const pages = renderDocs(model, 'demo', 'acme/demo');
  expect(['others', 'things'].map((name) => pages.get(`resources/${name}.md`).includes('cannot delete'))).toEqual([
    true,
    false,
  ]);
  expect(diffModels(model, (await compile(spec)).model).changes).toContainEqual(
    expect.objectContaining({ level: 'breaking', subject: 'things', message: 'can no longer be destroyed' }),
  );
});

describe('provider.arguments', () => {
  const withArguments = (text) => compile(SPEC, `provider:\n  arguments:\n    ${text}`);

  test.each([
    ['own:', { type: { kind: 'string' } }, undefined],
    ['own: { sensitive: true }', {}, true],
    [
      'own: { type: number, default: 3, description: Mine. }',
      { type: { kind: 'number' }, default: 3, description: 'Mine.' },
      undefined,
    ],
    [
      'own: { type: bool, required: true }',
      { type: { kind: 'bool' }, mode: 'optional', requiredOnCreate: true },
      undefined,
    ],
    ['own_key:', {}, true],
    ['own_key: { sensitive: false }', {}, undefined],
  ])('%s', async (text, traits, sensitive) => {
    const { model, findings } = await withArguments(text);
    const argument = model.provider.arguments.find(({ name }) => name.startsWith('own'));
    expect(argument).toMatchObject(traits);
    expect([argument.sensitive, findings.map(({ rule }) => rule)]).toEqual([sensitive, ['unused-config']]);
  });

  test.each(['endpoint', 'alias', 'list_refresh'])('%s is taken', async (name) => {
    expect(told(await withArguments(`${name}:`))[0]).toMatch(
      /^config.yaml:3: .* has a name that the provider block uses/,
    );
  });

  test.each([
    ['Own:', 'must be lower-case'],
    ['own: { default: 1 }', 'is not of its "type"'],
    ['own: { default: a, required: true }', 'not both'],
  ])('%s is refused', (text, message) => expect(withArguments(text)).rejects.toThrow(message));

  test('that are added as required are a breaking change', async () => {
    const [before, after] = [await compile(SPEC), await withArguments('own: { required: true }')];
    expect(diffModels(before.model, after.model).changes).toMatchObject([
      { level: 'breaking', subject: 'provider.own' },
    ]);
  });
});
