import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  callOf,
  crud,
  integer,
  object,
  oneOf,
  parameter,
  readOnly,
  resourceOf,
  resourcesOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const snapshot = thing({ name: string, size: readOnly(integer), taken: readOnly() });
const orphan = crud('/snapshots', snapshot, { post: false, put: false });
const making = (rest = {}) => ({ post: { ...takes(object({ name: string })), ...answers(snapshot, 201), ...rest } });
const action = (...types) => ({
  post: {
    ...takes({ oneOf: types.map((type) => object({ type: oneOf(type), name: string }, ['type'])) }),
    ...answers(object({ id: string, status: string, type: string, started: string }), 201),
  },
});

test.each([
  [
    'under a parent',
    { ...crud('/volumes'), '/volumes/{id}/snapshots': making() },
    { volume_snapshot: '/volumes/{id}/snapshots' },
  ],
  ['at a verb', { '/snapshots/import': making() }, { snapshot: '/snapshots/import' }],
  [
    'by an action',
    { ...crud('/volumes'), '/volumes/{id}/actions': action('rename', 'snapshot') },
    { volume_snapshot: '/volumes/{id}/actions' },
  ],
  [
    'by two calls',
    { '/orgs/{org}/snapshots': making(), '/user/snapshots': making() },
    { snapshot: '/orgs/{org}/snapshots', user_snapshot: '/user/snapshots' },
  ],
  ['not by a search', { '/find/snapshots': making({ summary: 'Search snapshots', ...answers(snapshot) }) }, {}],
  [
    'not by a call that answers something else',
    { '/mail/snapshots': making(answers(object({ a: string, b: string, c: string, d: string }), 201)) },
    {},
  ],
  ['not by a call on one that exists', { '/snapshots/{id}/snapshot': making() }, {}],
  [
    'not by one that takes its id',
    { '/pins/snapshots': making(takes(object({ snapshot_id: string }, ['snapshot_id']))) },
    {},
  ],
  [
    'not by one that has items of its own',
    { '/shares/snapshots': making(), '/shares/snapshots/{key}': { delete: answers() } },
    {},
  ],
])('a snapshot is made %s', async (_, paths, wanted) => {
  const made = Object.values(await resourcesOf({ ...orphan, ...paths })).filter(
    ({ operations }) => operations.read.path === '/snapshots/{id}',
  );
  expect(Object.fromEntries(made.map(({ name, operations }) => [name, operations.create.path]))).toEqual(wanted);
});

const repo = object({
  id: readOnly(integer),
  name: string,
  note: string,
  owner: readOnly(object({ id: integer, login: string })),
});
const repos = {
  '/repos/{owner}/{repo}': {
    parameters: [parameter('repo', 'path', { required: true, description: 'The name of the repository.' })],
    get: answers(repo),
    delete: answers(),
  },
  ...crud('/repos/{owner}/{repo}/labels'),
};

test('the rest of its address comes from the answer, and what is below it keeps its names', async () => {
  const without = await resourcesOf(repos);
  const { repo: made, ...rest } = await resourcesOf({
    ...repos,
    '/orgs/{org}/repos': { post: { ...takes(repo), ...answers(repo, 201) } },
  });
  expect(made.importAttributes).toEqual(['owner_login', 'id']);
  expect(made.identifier.path).toEqual(['name']);
  expect(attributeOf(made, 'owner_login')).toMatchObject({ mode: 'computed', readFrom: ['owner', 'login'] });
  expect(attributeOf(made, 'org')).toMatchObject({ mode: 'optional', requiredOnCreate: true, forceNew: true });
  expect(rest).toEqual(without);
});

test("a parent's parameter with the name of the id is kept apart", async () => {
  const frame = object({ web_id: readOnly(), name: string, note: string });
  const { frame: made } = await resourcesOf({
    ...crud('/frames', frame, { id: 'web_id', post: false, put: false }),
    '/bases/{web_id}/frames': { post: { ...takes(frame), ...answers(frame, 201) } },
  });
  expect([made.operations.create.pathAttributes, made.identifier.attribute]).toEqual([['base_web_id'], 'web_id']);
});

test.each([
  ['a shorter path', '/spots/{id}', 'DELETE /spots/{id}'],
  ['another version', '/v2/maps/{map}/spots/{id}', 'DELETE /v2/maps/{map}/spots/{id}'],
  ['not another id', '/spots/{slug}', undefined],
  ['not another parent', '/users/{user}/spots/{id}', undefined],
])('it is deleted at %s', async (_, path, wanted) => {
  const found = await resourcesOf({
    ...crud('/maps/{map}/spots', thing(), { delete: false }),
    [path]: { delete: answers() },
  });
  expect(callOf(Object.values(found)[0].operations.delete)).toBe(wanted);
});

test('a shorter path that is read by itself holds other objects', async () => {
  const found = await resourcesOf({
    ...crud('/maps/{map}/spots', thing(), { delete: false }),
    '/spots/{id}': { get: answers(thing()), delete: answers() },
  });
  expect(Object.values(found).map(({ operations }) => operations.delete)).toEqual([undefined]);
});

test.each([
  ['Add a user to a group', 0],
  [undefined, 0],
  ['Create a user in a group', 1],
])('a call that answers with a user and says "%s"', async (summary, count) => {
  const users = crud('/users', snapshot, { post: false, put: false });
  expect(Object.keys(await resourcesOf({ ...users, '/groups/{group}/users': making({ summary }) }))).toHaveLength(
    count,
  );
});

test('an update on the collection is sent the id, though the spec marks it as read-only', async () => {
  const entry = object({ number: readOnly(integer), note: string });
  const paths = crud('/things', entry, { id: 'number', put: false });
  paths['/things'].put = { summary: 'Update a single thing', ...takes(entry), ...answers() };
  const { update } = (await resourceOf(paths, { edition: 2 })).operations;
  expect(update).toMatchObject({ path: '/things', body: { idKey: { key: 'number', numeric: true } } });
});
