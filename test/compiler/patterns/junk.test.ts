import { expect, test } from 'vitest';
import {
  answers,
  boolean,
  callOf,
  compileClean,
  crud,
  LATEST,
  list,
  object,
  openapi,
  parameter,
  readOnly,
  resourceOf,
  resourcesOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const run = thing({ name: string, status: readOnly(), finished_at: readOnly() });
const once = (path, post = {}, schema = thing()) => crud(path, schema, { post, put: false, delete: false });
const inPlace = (id, put, rest = { delete: false }) => crud('/things', thing(), { id, post: false, put, ...rest });
const setting = (summary, sent) => ({
  '/state': { get: answers(object({ mode: string })), put: { summary, ...takes(object(sent)), ...answers() } },
});

test.each([
  ['an action', once('/actions'), false],
  ['a run by another name', once('/backfills', {}, run), false],
  ['a call that says that it starts something', once('/things', { summary: 'Trigger a rebuild' }), false],
  ['an object with no delete', crud('/things', thing(), { delete: false }), true],
  ['a record that can be neither changed nor deleted', once('/things'), false],
  ['a payment whose note can be changed', crud('/payments', thing(), { delete: false }), false],
  ['a session that is edited and never deleted', crud('/checkout_sessions', thing(), { delete: false }), false],
  ['a session that can be deleted', crud('/sessions'), true],
  ['a job that is kept and changed', crud('/jobs'), true],
  ['a PUT that stops a run', inPlace('run_id', { summary: 'Stop the run', requestBody: undefined }), false],
  ['a PUT that only updates', inPlace('id', { summary: 'Update a thing' }), false],
  [
    'a PUT that also creates',
    inPlace('id', { summary: 'Update a thing', description: 'Creates it if need be.' }),
    true,
  ],
  ['one that says so after a heading', inPlace('name', { summary: 'Theme: Modify its XML' }), false],
  ['one whose id says so', inPlace('name', { operationId: 'things_partial_update' }), false],
  ['a PUT at an id, which says nothing', inPlace('thing_gid', {}), false],
  ['a PUT that answers 201', inPlace('id', answers(thing(), 201)), true],
  ['a PUT by name', inPlace('name', {}), true],
  ['a setting', setting('Set the mode', { mode: string }), true],
  ['a singleton that shows nothing that it takes', setting('Change the list', { append: string }), false],
  ['a singleton that takes only a secret', setting('Set the key', { password: string }), true],
  ["an object's status", { '/pods/{name}/status': setting('Replace the status', { mode: string })['/state'] }, false],
  ['a singleton that only acts', setting('Restart the service', { force: boolean }), false],
])('%s', async (_, paths, isResource) => {
  const counts = [await resourcesOf(paths), await resourcesOf(paths, {})].map((found) => Object.keys(found).length);
  expect(counts).toEqual([Number(isResource), 1]);
});

test.each([
  ['name', 0],
  ['reason', 1],
])('one path whose delete needs a %s', async (name, count) => {
  const { get, put: post } = setting('Create a label', { mode: string, name: string })['/state'];
  const remove = { parameters: [parameter(name, 'query', { required: true })], ...answers() };
  expect(Object.keys(await resourcesOf({ '/labels': { get, post, delete: remove } }))).toHaveLength(count);
});

test('it stays a data source, its card says why, and an entry brings it back', async () => {
  const { model, cards, findings } = await compileClean(openapi(once('/actions')), LATEST);
  expect(model.dataSources.map(({ name }) => name)).toEqual(['action', 'action_instance', 'action_list']);
  expect(findings).toEqual([]);
  expect(cards[0].skipped.fix).toContain('resources: { action: {} }');
  expect(cards[0].inferences[0].evidence).toContain('nothing deletes it');
  expect(Object.keys(await resourcesOf(once('/actions'), { ...LATEST, resources: { action: {} } }))).toEqual([
    'action',
  ]);
});

test('what can be deleted gets the call that creates it, and else stays, in doubt', async () => {
  const schema = thing({ name: string, note: string });
  const paths = crud('/things', schema, { post: false, put: { summary: 'Update a thing' } });
  const alone = await compileClean(openapi(paths), LATEST);
  expect(alone.model.resources.map(({ operations }) => callOf(operations.create))).toEqual(['PUT /things/{id}']);
  expect(alone.findings[0].message).toContain('only changes an object that exists');
  const found = await resourcesOf({
    ...paths,
    '/a/{a}/b/things': { post: { ...takes(schema), ...answers(schema, 201) } },
  });
  expect(Object.values(found).map(({ operations }) => [callOf(operations.create), callOf(operations.update)])).toEqual([
    ['POST /a/{a}/b/things', 'PUT /things/{id}'],
  ]);
});

test.each([
  ['/self', 2, undefined],
  ['/self', 1, 'DELETE /self'],
  ['/banner', 2, 'DELETE /banner'],
])('the delete of %s in edition %i', async (path, edition, wanted) => {
  const paths = { [path]: { ...setting('Update it', { mode: string })['/state'], delete: answers() } };
  expect(callOf((await resourceOf(paths, { edition })).operations.delete)).toBe(wanted);
});

test.each([
  ['Deletes the folder', undefined],
  ['Resets it to the defaults', 'DELETE /folder'],
])('a singleton that is only patched, whose delete says "%s"', async (summary, wanted) => {
  const { get, put } = setting('Change it', { mode: string })['/state'];
  const resource = await resourceOf(
    { '/folder': { get, patch: put, delete: { summary, ...answers() } } },
    { edition: 2 },
  );
  expect(callOf(resource.operations.delete)).toBe(wanted);
});

test('a job that can be deleted stays, in doubt', async () => {
  const paths = crud('/batches', run, { put: false, post: { summary: 'Start a batch' } });
  const { model, findings } = await compileClean(openapi(paths), LATEST);
  expect([model.resources.length, findings[0].message]).toEqual([
    1,
    expect.stringContaining('batch may be no resource'),
  ]);
});

test('a PUT whose read is the first of a page is no setting', async () => {
  const entry = object({ number: string, note: string });
  const get = {
    parameters: [parameter('page', 'query')],
    ...answers(object({ data: list(entry), meta: object({ page: string }) })),
  };
  expect(await resourcesOf({ '/returns': { get, put: { ...takes(entry), ...answers() } } })).toEqual({});
});
