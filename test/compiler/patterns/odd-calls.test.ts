import { expect, test } from 'vitest';
import { answers, callOf, crud, list, object, resourceOf, string, takes, thing } from '../../support/specs.ts';

const ONLY_ERRORS = { responses: { 404: { description: 'no' } } };
const OTHER = takes(object({ reason: string }));
const things = (changes, more = {}) => ({ ...crud('/things', thing(), changes), ...more });
const below = (verb, rest = {}) => ({ [`/things/{id}/${verb}`]: { post: { ...answers(), ...rest } } });
const callsOf = async (paths, edition = 2) => (await resourceOf(paths, { edition })).operations;

test.each([
  ['a DELETE that lists only errors', things({ delete: ONLY_ERRORS }), 'DELETE /things/{id}'],
  ['a POST to delete', things({ delete: false }, below('delete')), 'POST /things/{id}/delete'],
  [
    'a revoke that deletes',
    things({ delete: false }, below('revoke', { summary: 'Delete it' })),
    'POST /things/{id}/revoke',
  ],
  ['a revoke that may not', things({ delete: false }, below('revoke')), undefined],
  [
    'a POST that deletes by a filter',
    things({ delete: false }, below('delete', takes(object({ filter: string })))),
    undefined,
  ],
  [
    'a POST that deletes its contents',
    things({ delete: false }, below('delete', { summary: 'Delete all rows' })),
    undefined,
  ],
  ['an archive', things({ delete: false }, below('archive')), undefined],
  [
    'a POST that deletes what it is told',
    things({ delete: false }, below('delete', takes(object({ tag: string }, ['tag'])))),
    undefined,
  ],
])('the delete, beside %s', async (_, paths, wanted) => {
  expect([callOf((await callsOf(paths)).delete), (await callsOf(paths, 1)).delete]).toEqual([wanted, undefined]);
});

test.each([
  ['a POST that deletes', things({ put: false, itemPost: { summary: 'Deletes a thing' } }), undefined],
  ['a PUT that submits', things({ put: { summary: 'Submit the thing', ...OTHER } }), undefined],
  ['one that takes the object', things({ put: { summary: 'Accepts a thing and stores it' } }), 'PUT /things/{id}'],
  ['one that forces an update', things({ put: { summary: 'Force update a thing', ...OTHER } }), 'PUT /things/{id}'],
  [
    'a PUT with no body that acts',
    things({ put: { summary: 'Set as the default', requestBody: undefined } }),
    undefined,
  ],
  [
    'a PUT that sends or edits',
    things({ put: { summary: 'Send, void, or modify a thing', ...OTHER } }),
    'PUT /things/{id}',
  ],
  [
    'a PUT that acts and a POST that updates',
    things({ put: { summary: 'Force a sync', ...OTHER }, itemPost: { summary: 'Update a thing' } }),
    'POST /things/{id}',
  ],
  ['a PUT that lists only errors', things({ put: { summary: 'Update a thing', ...ONLY_ERRORS } }), 'PUT /things/{id}'],
  [
    "a PUT that takes a parent's id",
    things({ put: false }, { '/things/{parent_id}': { put: { ...takes(object({ city: string })), ...answers() } } }),
    undefined,
  ],
])('the update, beside %s', async (_, paths, wanted) => {
  expect(callOf((await callsOf(paths)).update)).toBe(wanted);
});

test('an object that is read through its list is updated on its collection', async () => {
  const paths = crud('/things', object({ thingId: string, note: string }), { id: 'thingId', get: false, put: false });
  paths['/things'].put = {
    operationId: 'updateThing',
    ...takes(object({ thingId: string, note: string })),
    ...answers(),
  };
  expect(callOf((await callsOf(paths)).update)).toBe('PUT /things');
});

test.each([
  [
    'a POST on the item that says so',
    things({
      id: 'name',
      post: false,
      put: { summary: 'HOOKS - Update a hook' },
      itemPost: { summary: 'HOOKS - Create a hook' },
    }),
    'POST /things/{name}',
  ],
  [
    "a POST that has the item's path, and a parent's id",
    things(
      { post: false },
      { '/things/{company}': { post: { summary: 'Create a thing', ...takes(thing()), ...answers() } } },
    ),
    'PUT /things/{id}',
  ],
  [
    'a PUT that adds one, and a POST that adds many',
    things({ post: takes(object({ names: list(string) })), put: { summary: 'Follow a thing' } }),
    'PUT /things/{id}',
  ],
  [
    'a PUT that updates, and a POST that adds many',
    things({ post: takes(list(thing())), put: { summary: 'Update a thing' } }),
    'POST /things',
  ],
])('the create, beside %s', async (_, paths, wanted) => {
  expect(callOf((await callsOf(paths)).create)).toBe(wanted);
});

test.each([
  ['Create or update a thing', thing(), 'POST /things'],
  ['Create a thing', thing(), undefined],
  ['Upsert a thing', object({ name: string }), undefined],
])('a POST that says "%s" updates only if it can say which one', async (summary, sent, wanted) => {
  const { update } = await callsOf(things({ put: false, post: { summary, ...takes(sent) } }));
  expect([callOf(update), update?.body.idKey.key]).toEqual([wanted, wanted && 'id']);
});

test.each([
  [{ summary: 'List all things', ...answers(thing()) }, {}, true],
  [{ summary: 'List all things', ...answers(thing()) }, { resources: { things: {} } }, false],
  [{ summary: 'Get or create a thing', ...answers(thing()) }, {}, false],
  [{ summary: 'Get a new thing' }, {}, false],
])('a POST with %j and the config %j', async (post, config, isImportOnly) => {
  const { importOnly } = await resourceOf(things({ post }), { edition: 2, ...config });
  expect(importOnly !== undefined).toBe(isImportOnly);
});

test('a PUT on the collection creates, where the summaries say that the POST updates', async () => {
  const secret = object({ name: string, value: string });
  const paths = crud('/things', secret, { id: 'name', put: false, post: { summary: 'Update a thing' } });
  paths['/things'].put = { summary: 'Create a thing', ...takes(secret), ...answers(secret) };
  const { create, update } = await callsOf(paths);
  expect([create, update].map(callOf)).toEqual(['PUT /things', 'POST /things']);
});

test('a POST that replaces or adds is the update, and another key replaces the object', async () => {
  const own = object({ code: string, label: string }, ['code']);
  const paths = crud('/things', own, { id: 'code', put: false, post: { summary: 'Replace or add a thing' } });
  const { operations, schema } = await resourceOf(paths, { edition: 2 });
  const replacing = schema.attributes.filter(({ forceNew }) => forceNew).map(({ name }) => name);
  expect([callOf(operations.update), replacing]).toEqual(['POST /things', ['code']]);
});

test.each([
  ['/things/{id}', 'Update a thing', true],
  ['/things/{name}', 'Update a thing', false],
  ['/things/{id}', 'Create or update a thing', false],
  ['/members/{id}', 'Update a member', false],
])('a PUT at %s that says "%s", with no other create, leaves only importing: %s', async (path, summary, wanted) => {
  const item = { get: answers(thing()), put: { summary, ...takes(thing()), ...answers(thing()) }, delete: answers() };
  expect((await resourceOf({ [path]: item }, { edition: 2 })).importOnly !== undefined).toBe(wanted);
});

test.each([
  ['Download a thing', 'GET /things'],
  ['Get a thing', 'GET /things/{id}'],
])('beside a GET that says "%s" and describes nothing, the read is %s', async (summary, wanted) => {
  expect(callOf((await callsOf(things({ get: { summary, ...answers() } }))).read)).toBe(wanted);
});

test.each([
  [2, '/things'],
  [0, undefined],
])('a create that answers nothing, beside %i that do, is searched for at %s', async (count, wanted) => {
  const others = Object.assign({}, ...['/wa', '/wb'].slice(0, count).map((path) => crud(path)));
  const { steps } = await resourceOf(things({ post: answers() }, others), { edition: 2 }, 'things');
  expect(steps.create[0].search?.path).toBe(wanted);
});
