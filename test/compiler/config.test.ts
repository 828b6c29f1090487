import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-files.ts';
import { compile, compileClean, crud, openapi, ref, string, thing, x } from '../support/specs.ts';

const spec = openapi(
  {
    ...crud('/cats', ref('Cat')),
    ...crud('/cats/{id}/toys', thing(), { id: 'toy' }),
    ...crud('/admin/logs'),
    ...crud("/o'neills"),
  },
  { schemas: { Cat: thing({ name: string, age: string }) } },
);
const namesWith = async (...args) => (await compileClean(spec, ...args)).model.resources.map(({ name }) => name);

test.each([
  ['', ['cats', 'cats_toys', 'logs', 'o_neills']],
  ['resources:\nexclude:\n', ['cats', 'cats_toys', 'logs', 'o_neills']],
  [{ include: ['cats*'] }, ['cats', 'cats_toys']],
  [{ exclude: ['/admin/*', 'cats'] }, ['cats_toys', 'o_neills']],
  [{ rename: { cats: 'pet' }, exclude: ['logs', 'o_*'] }, ['pet', 'pet_toys']],
  [{ resources: { audit: { path: '/admin/logs' } }, include: ['audit'] }, ['audit']],
  [Buffer.from('\uFEFFnaming: singular\r\ninclude: [cat]\r\n', 'utf16le'), ['cat']],
])('%j selects and names', async (config, names) => expect(await namesWith(config)).toEqual(names));

test.each([
  ['naming: path\nexclud: [a]', 'config.yaml:2: unknown key "exclud". Did you mean "exclude"?'],
  [
    'resources:\n  cats:\n    attributes:\n      name:\n        force-new: true',
    'config.yaml:5: unknown key "resources.cats.attributes.name.force-new". Did you mean "x-terraform-force-new"?',
  ],
  [
    'resources:\n  cats:\n    update:\n      methd: PUT',
    'config.yaml:4: unknown key "resources.cats.update.methd". Did you mean "method"?',
  ],
  ['\nnaming: plural', 'config.yaml:2: "naming" must be "path" or "singular".'],
  ['exclude: cats', 'config.yaml:1: "exclude" must be a list.'],
  ['rules:\n  no-delet: off', 'config.yaml:2: unknown key "rules.no-delet". Did you mean "no-delete"?'],
  [
    'resources:\n  cats:\n    create: { path: /cats }',
    'config.yaml:3: "resources.cats.create" needs both "method" and "path"',
  ],
  ['naming: path\nnaming: singular', 'config.yaml:2: this key is given twice'],
  ['resources:\n  cats:\n    x-terraform-resource-name: pet', 'config.yaml:3: unknown key'],
  ['version: 2', 'config.yaml:1: "version" must be 1'],
  ['overlays: [absent.yaml]', 'absent.yaml does not exist'],
])('%j is refused at its line', (config, message) => expect(compile(spec, config)).rejects.toThrow(message));

test('overlays update and remove, in order, and an idle action is reported', async () => {
  const overlay = (...actions) => ({ overlay: '1.0.0', actions });
  const files = {
    'a.yaml': overlay(
      { target: '$.components.schemas.Cat', update: { properties: { name: x({ sensitive: true }) } } },
      { target: `$.paths["/o'neills", "/o'neills/{id}", '/admin/logs', '/admin/logs/{id}']`, remove: true },
    ),
    'b.yaml': overlay(
      { target: "$..properties[?@['x-terraform-sensitive']]", update: x({ 'field-name': 'alias' }) },
      { target: '$.absent', remove: true },
    ),
  };
  const { model, findings } = await compileClean(spec, { overlays: ['a.yaml', 'b.yaml'] }, files);
  expect(model.resources.map(({ name }) => name)).toEqual(['cats', 'cats_toys']);
  expect(model.resources[0].schema.attributes).toContainEqual(
    expect.objectContaining({ name: 'alias', key: 'name', sensitive: true }),
  );
  expect(findings).toMatchObject([
    { rule: 'unused-config', file: expect.stringMatching(/b\.yaml$/), message: expect.stringContaining('$.absent') },
  ]);
  await expect(
    compile(spec, { overlays: ['a.yaml'] }, { 'a.yaml': overlay({ target: '$.paths./cats', remove: true }) }),
  ).rejects.toThrow('is not a JSONPath');
});

test('the published JSON Schema takes a good config and refuses a typo', () => {
  const isValid = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(packagePath('config.schema.json'), 'utf8')),
  );
  const config = (key) => ({
    naming: 'singular',
    rules: { 'no-delete': 'off' },
    resources: { cat: { update: false, attributes: { name: { [key]: true } } } },
  });
  expect([isValid(config('x-terraform-force-new')), isValid(config('x-terraform-forcenew'))]).toEqual([true, false]);
});

test('the model does not depend on the order of keys in the spec', async () => {
  const reversed = (node) =>
    Array.isArray(node)
      ? node.map(reversed)
      : typeof node === 'object'
        ? Object.fromEntries(
            Object.entries(node)
              .reverse()
              .map(([key, child]) => [key, reversed(child)]),
          )
        : node;
  const crowded = {
    ...spec,
    paths: {
      ...spec.paths,
      ...openapi({ ...crud('/user/logs', thing({ aB: string, a_b: string, AB: string })) }).paths,
    },
  };
  const [forward, backward] = await Promise.all([crowded, reversed(crowded)].map((each) => compileClean(each)));
  expect(JSON.stringify(backward.model)).toBe(JSON.stringify(forward.model));
});

test("settings for a resource's own instance data source are not dropped in silence", async () => {
  const { findings } = await compile(spec, { data_sources: { cats_instance: { id: 'name' } } });
  expect(findings).toMatchObject([{ rule: 'config-mismatch', message: expect.stringContaining('"resources.cats"') }]);
});

test('a child whose name another path holds is told apart by its parameters', async () => {
  const paths = {
    ...crud('/teams/{team}/members'),
    ...crud('/clubs/{club}/members'),
    ...crud('/orgs/{org}/teams', thing(), { id: 'slug' }),
    ...crud('/orgs/{org}/teams/{slug}/members'),
  };
  const { model } = await compileClean(openapi(paths));
  expect(model.resources.map(({ name }) => name)).toEqual([
    'clubs_members',
    'teams',
    'teams_members',
    'teams_members_by_org_slug',
  ]);
});
