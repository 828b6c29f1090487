import { beforeAll, expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { answers, crud, list, object, openapi, parameter, readOnly, string, takes, thing } from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const named = object({ id: string, name: string });
const reporting = object({ service: string, operation: string, data: thing() });
const PATCH_IN_BODY = object({ comment: string, patch: list(object({ op: string, path: string, value: {} })) });

const spec = openapi({
  ...crud('/gathered', named, { put: false }),
  '/gathered': { post: { ...takes(named), ...answers(named) }, put: { ...takes(named), ...answers(named) } },
  ...crud('/commented', thing(), { put: false, patch: takes(PATCH_IN_BODY) }),
  ...crud('/reported', reporting, { post: takes(thing()), put: takes(thing()) }),
  ...crud('/rewards', object({ reward: named }), {
    post: takes(object({ reward: named, nonce: string }, ['reward', 'nonce'])),
  }),
  ...crud('/switches', object({ entity_id: string, proxy_id: string, name: string }), {
    post: takes(object({ proxy_id: string, name: string })),
  }),
  ...crud('/untyped', thing(), { post: answers(object({ itemId: { type: 'object' } })) }),
  ...crud('/requested', thing(), {
    post: answers(object({ id: string, status: string, links: list(object({ rel: string, href: string })) }), 202),
  }),
  ...crud('/stored', object({ key: string, value: {} }), {
    id: 'key',
    list: false,
    post: false,
    put: { ...takes({}), ...answers() },
  }),
});
const all = (name) =>
  blocks({
    ...Object.fromEntries(
      ['gathered', 'commented', 'reported', 'untyped', 'requested'].map((type) => [
        `demo_${type}.a`,
        `name = "${name}"`,
      ]),
    ),
    'demo_rewards.a': `name = "${name}"; nonce = "n"`,
    'demo_switches.a': `name = "${name}"; proxy_id = "p"`,
    'demo_stored.a': `key = "k"; body = { name = "${name}" }`,
  });

let api;
let tf;
let updated;
beforeAll(async () => {
  api = await startApi({
    store: (held, path) => (path.startsWith('/switches') ? { ...held, entity_id: '1', id: undefined } : held),
  });
  const answering = (route, reshape, toBody = (body) => body) =>
    api.on(route, async (request, next) =>
      ((reply) => ({ ...reply, body: reply.body && reshape(reply.body) }))(
        await next({ ...request, body: request.body && toBody(request.body) }),
      ),
    );
  api.on('PUT /gathered', (request, next) => next({ ...request, path: `/gathered/${request.body.id}` }));
  answering(
    'PATCH /commented/1',
    (body) => body,
    ({ patch }) => ({ name: patch[0].value }),
  );
  answering(/reported/, (data) => ({ service: 's', operation: 'o', data }));
  answering(
    /rewards/,
    (reward) => ({ reward }),
    ({ reward }) => reward,
  );
  answering('POST /untyped', ({ id }) => ({ itemId: id }));
  answering('GET /stored/k', (value) => ({ key: 'k', value }));
  const task = (status, rel, href) => ({ id: 'task-9', status, links: [{ rel, href }] });
  api.on(
    'POST /requested',
    async (_, next) => (await next()) && { status: 202, body: task('QUEUED', 'self', '/requests/task-9') },
  );
  api.on('GET /requests/task-9', { body: task('SUCCEEDED', 'result', `${api.url}/requested/1`) });
  tf = await terraform(spec, { api });
  await tf.apply(all('a'));
  updated = await tf.apply(all('b'));
});

test('each is updated in place, without a warning, and converges', async () => {
  expect([Object.values(updated.actions), updated.warnings, await tf.plan()]).toEqual([
    Array(8).fill('update'),
    [],
    {},
  ]);
});

test('an update may be on the collection, with the id in its body', () => {
  expect(api.bodies('PUT /gathered')).toEqual([{ id: '1', name: 'b' }]);
});

test('a JSON Patch may be inside an envelope', () => {
  expect(api.bodies('PATCH /commented/1')).toEqual([{ patch: [{ op: 'replace', path: '/name', value: 'b' }] }]);
});

test('what a request needs beside its envelope is an argument', () => {
  expect(api.bodies('POST /rewards')).toEqual([{ nonce: 'n', reward: { name: 'a' } }]);
});

test("the id may be the only one that the API adds, untyped, or behind a task's links", () => {
  expect(['reported', 'switches', 'untyped', 'requested'].map((type) => tf.state(`demo_${type}.a`).id)).toEqual([
    '1',
    '1',
    '1',
    '1',
  ]);
  expect(Object.keys(tf.state('demo_untyped.a'))).toEqual(['id', 'name', 'timeouts']);
});

test('an outside change shows in each', async () => {
  for (const held of api.objects.values()) held.name = 'changed';
  expect(Object.values(await tf.plan())).toEqual(Array(8).fill('update'));
});

test('a PUT does not create where a POST is spelt apart or is under a parent', async () => {
  const items = (path) => ({ [`${path}/{id}`]: crud(path)[`${path}/{id}`] });
  const collection = (path) => ({ [path]: crud(path)[path] });
  const own = await startApi();
  own.on('POST /hooks', (request, next) => next({ ...request, path: '/hook' }));
  own.on('POST /users/u/notes', (request, next) => next({ ...request, path: '/users/notes' }));
  const paths = {
    ...collection('/hooks'),
    ...items('/hook'),
    ...collection('/users/{user}/notes'),
    ...items('/users/notes'),
  };
  const both = (name) => blocks({ 'demo_hook.a': `name = "${name}"`, 'demo_notes.a': `name = "${name}"; user = "u"` });
  const apart = await terraform(openapi(paths), { api: own });
  await apart.apply(both('a'));
  await apart.apply(both('b'));
  expect(own.writes().sort()).toEqual(['POST /hooks', 'POST /users/u/notes', 'PUT /hook/1', 'PUT /users/notes/1']);
  const imported = apart.fresh();
  const imports = 'import {\n to = demo_hook.a\n id = "1"\n}\nimport {\n to = demo_notes.a\n id = "1"\n}';
  const actions = await imported.plan(`${both('b')}\n${imports}`);
  expect(Object.values(actions)).not.toContain('replace');
  expect(await apart.plan()).toEqual({});
});

test('a spec of examples, with a token in every query, is applied and imported', async () => {
  const example = { data: { thing_id: 1, name: 'a', state: 'on' }, success: true };
  const call = {
    parameters: [parameter('authtoken', 'query', { required: true })],
    responses: { 200: { description: 'ok', content: { 'application/json': { example } } } },
  };
  const write = { ...call, ...takes(object({ name: string })) };
  const own = await startApi({ view: ({ id, ...held }) => ({ data: { ...held, thing_id: Number(id), state: 'on' } }) });
  const paths = crud('/things', undefined, { list: false, post: write, get: call, put: write, delete: call });
  const sketched = await terraform(openapi(paths), {
    api: own,
    config: { edition: 2 },
    provider: 'authtoken = "t0k3n-s3cret"',
  });
  const block = blocks({ 'demo_things.a': 'name = "a"' });
  await sketched.apply(block);
  expect(sketched.state('demo_things.a')).toMatchObject({ id: '1', thing_id: 1, state: 'on' });
  const actions = await sketched.fresh().plan(`${block}\nimport {\n to = demo_things.a\n id = "1"\n}`);
  expect(actions).toEqual({});
  expect([...new Set(own.requests.map(({ query }) => query.authtoken))]).toEqual(['t0k3n-s3cret']);
  own.on('GET /things/1', { status: 400, body: { message: 'bad token t0k3n-s3cret' } });
  const { output } = await sketched.run(['plan']);
  expect([output.includes('bad token'), output.includes('t0k3n-s3cret')]).toEqual([true, false]);
});

test('a parent that only the create is told is sent in its path alone, and imported', async () => {
  const own = await startApi();
  own.on('POST /products/p/things', (request, next) =>
    next({ ...request, path: '/things', body: { ...request.body, product: { id: 'p' } } }),
  );
  const schema = thing({ name: string, product: readOnly(object({ id: string })) });
  const paths = {
    ...crud('/things', schema, { post: false, put: false, patch: {} }),
    '/products/{product_id}/things': { post: { ...takes(schema), ...answers(schema, 201) } },
  };
  const under = await terraform(openapi(paths), { api: own, config: { edition: 2, naming: 'singular' } });
  const block = (product, name) => blocks({ 'demo_thing.a': `product_id = "${product}"; name = "${name}"` });
  await under.apply(block('p', 'a'));
  await under.apply(block('p', 'b'));
  expect([own.bodies('POST /products/p/things'), own.bodies('PATCH /things/1')]).toEqual([
    [{ name: 'a' }],
    [{ name: 'b' }],
  ]);
  const imported = under.fresh();
  await imported.apply(`${block('p', 'b')}\nimport {\n to = demo_thing.a\n id = "1"\n}`);
  expect([await imported.plan(), await imported.plan(block('q', 'b'))]).toEqual([{}, { 'demo_thing.a': 'replace' }]);
});
