import { expect, test } from 'vitest';
import {
  answers,
  boolean,
  callOf,
  compileClean,
  crud,
  LATEST,
  object,
  openapi,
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
  ['a job that is kept and changed', crud('/jobs'), true],
  ['a PUT that stops a run', inPlace('run_id', { summary: 'Stop the run', requestBody: undefined }), false],
  ['a PUT that only updates', inPlace('id', { summary: 'Update a thing' }), false],
  [
    'a PUT that also creates',
    inPlace('id', { summary: 'Update a thing', description: 'Creates it if need be.' }),
    true,
  ],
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

test('a POST on the item that says that it creates comes before the PUT', async () => {
  const paths = inPlace(
    'name',
    { summary: 'HOOKS - Update a hook' },
    { itemPost: { summary: 'HOOKS - Create a hook' } },
  );
  const { create, update } = (await resourceOf(paths, { edition: 2 })).operations;
  expect([create.method, update.method]).toEqual(['POST', 'PUT']);
});

test.each([
  [
    'a DELETE that lists only errors',
    { delete: { responses: { 404: { description: 'no' } } } },
    ['PUT /things/{id}', 'DELETE /things/{id}'],
  ],
  ['a POST that deletes', { put: false, itemPost: { summary: 'Deletes a thing' } }, [undefined, 'DELETE /things/{id}']],
])('the update and the delete, beside %s', async (_, changes, wanted) => {
  const { operations } = await resourceOf(crud('/things', thing(), changes), { edition: 2 });
  expect([operations.update, operations.delete].map(callOf)).toEqual(wanted);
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
