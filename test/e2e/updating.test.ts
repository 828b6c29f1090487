import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { crud, integer, list, map, object, openapi, readOnly, string, thing } from '../support/specs.ts';
import { blocks, imports, terraform } from '../support/terraform.ts';

const one = (body) => blocks({ 'demo_things.a': body });
const PATCHED = { put: false, patch: true };

test("removing an argument that equals the API's own default leaves that default", async () => {
  const api = await startApi({
    store: (held) => ({ ...held, tier: held.tier ?? 'basic', zones: held.zones ?? ['a'] }),
  });
  const schema = thing({ name: string, tier: string, zones: list(string) });
  const tf = await terraform(openapi({ ...crud('/whole', schema), ...crud('/patched', schema, PATCHED) }), { api });
  const both = (body) => blocks({ 'demo_whole.a': body, 'demo_patched.a': body });
  await tf.apply(both('name = "a"; tier = "basic"; zones = ["a"]'));
  expect((await tf.apply(both('name = "a"'))).warnings).toEqual([]);
  expect([...api.objects.values()]).toEqual(Array(2).fill({ id: '1', name: 'a', tier: 'basic', zones: ['a'] }));
  expect(await tf.plan()).toEqual({});
});

test('a key that is removed from a map goes, also where the API merges maps', async () => {
  const api = await startApi();
  const merge = (takesNull) => (request, next) => {
    const merged = Object.entries({ ...api.objects.get(request.path).labels, ...request.body.labels });
    if (!takesNull && merged.some(([, value]) => value === null)) return { status: 422, body: {} };
    return next({ ...request, body: { labels: Object.fromEntries(merged.filter(([, value]) => value !== null)) } });
  };
  api.on('PATCH /willing/*', merge(true));
  api.on('PATCH /stubborn/*', merge(false));
  const schema = thing({ labels: map(string) });
  const tf = await terraform(openapi({ ...crud('/willing', schema, PATCHED), ...crud('/stubborn', schema, PATCHED) }), {
    api,
  });
  const both = (body) => blocks({ 'demo_willing.a': body, 'demo_stubborn.a': body });
  await tf.apply(both('labels = { a = "1", b = "2" }'));
  expect((await tf.apply(both('labels = { a = "1" }'))).diagnostics).toMatchObject([
    {
      address: 'demo_stubborn.a',
      summary: 'The API kept a removed key',
      detail: expect.stringContaining('labels["b"]'),
    },
  ]);
  expect(api.objects.get('/willing/1').labels).toEqual({ a: '1' });
  await tf.apply(both('labels = {}'));
  expect(api.objects.get('/willing/1').labels).toEqual({});
  expect(await tf.plan()).toEqual({});
});

test('a key that the API added to a map at create outlasts an update', async () => {
  const api = await startApi();
  api.on('POST /things', (request, next) =>
    next({ ...request, body: { labels: { ...request.body.labels, owner: 'system' } } }),
  );
  const tf = await terraform(openapi(crud('/things', thing({ labels: map(string) }))), { api });
  await tf.apply(one('labels = { a = "1", b = "2" }'));
  api.objects.get('/things/1').labels.intruder = 'x';
  await tf.apply(one('labels = { a = "3" }'));
  expect(api.objects.get('/things/1').labels).toEqual({ a: '3', owner: 'system' });
  expect(await tf.plan()).toEqual({});
});

test.each([
  ['for a moment', 1, 0],
  ['until the apply is over', Infinity, 1],
])('reads that are stale %s do not hide later drift', async (_, staleReads, warnings) => {
  const api = await startApi();
  const tf = await terraform(openapi(crud('/things')), { api });
  await tf.apply(one('name = "old"'));
  let left = staleReads;
  const catchUp = api.on('GET /things/*', (_, next) =>
    api.received('PUT /things/*').length > 0 && left-- > 0 ? { body: { id: '1', name: 'old' } } : next(),
  );
  expect((await tf.apply(one('name = "new"'))).warnings).toHaveLength(warnings);
  catchUp();
  if (warnings > 0) expect((await tf.apply()).actions).toEqual({});
  api.objects.get('/things/1').name = 'old';
  expect(await tf.plan()).toEqual({ 'demo_things.a': 'update' });
});

test('a mask is never sent back in place of what it hides', async () => {
  const api = await startApi({
    view: (held) => ({ ...held, card: '****4242', env: { ...held.env, DB: '********' } }),
  });
  api.objects.set('/things/7', { id: '7', name: 'a', note: '*** keep ***', env: { DB: 'real' } });
  const schema = thing({ name: string, note: string, card: string, env: map(string) });
  const tf = await terraform(openapi(crud('/things', schema)), { api });
  await tf.apply(`${imports({ 'demo_things.a': '7' })}\n${one('name = "a"')}`);
  expect((await tf.tryApply(one('name = "b"'))).errors).toEqual([expect.stringContaining('env.DB')]);
  expect(api.writes()).toEqual([]);
  await tf.apply(one('name = "b"; env = { DB = "real" }'));
  expect(api.bodies('PUT /things/7')).toMatchObject([{ name: 'b', note: '*** keep ***', env: { DB: 'real' } }]);
  expect(api.bodies('PUT /things/7')[0]).not.toHaveProperty('card');
});

test('a secret that only the create gives stays in state, shortened by reads or inside a list', async () => {
  const api = await startApi();
  const first = { id: 'k1', value: 'first-secret', uses: 0 };
  let keys = [first];
  api.on('POST /things', async (_, next) => ({
    status: 201,
    body: { ...(await next()).body, token: 'sk_live_abcdef3456', primary_key: 'pk', keys },
  }));
  api.on(/^(GET|PUT) \/things\/1$/, async (_, next) => ({
    body: {
      ...(await next()).body,
      token: 'sk_live_…3456',
      primary_key: null,
      keys: keys.map(({ value: _, ...key }) => key),
    },
  }));
  const key = object({ id: string, value: string, uses: integer });
  const schema = thing({ name: string, token: readOnly(), primary_key: readOnly(), keys: readOnly(list(key)) });
  const tf = await terraform(openapi(crud('/things', schema)), { api });
  await tf.apply(one('name = "a"'));
  keys = [
    { id: 'k2', uses: 0 },
    { ...first, uses: 9 },
  ];
  await tf.apply(one('name = "b"'));
  expect(tf.state('demo_things.a')).toMatchObject({
    token: 'sk_live_abcdef3456',
    primary_key: 'pk',
    keys: [
      { id: 'k2', value: null },
      { id: 'k1', value: 'first-secret', uses: 9 },
    ],
  });
});

test('names that come back as objects are read as names, in any order', async () => {
  const ids = { bug: 1, docs: 2, help: 3 };
  const view = (idOf) => (names) => names.toSorted().map((name) => ({ id: idOf(name), name }));
  const [numbered, lettered] = [view((name) => ids[name]), view((name) => `id-${ids[name]}`)];
  const api = await startApi({ view: (held) => ({ ...held, tags: numbered(held.tags), teams: lettered(held.teams) }) });
  const tf = await terraform(openapi(crud('/things', thing({ tags: list(string), teams: list(string) }))), { api });
  expect((await tf.apply(one('tags = ["docs", "bug"]; teams = ["docs", "bug"]'))).warnings).toEqual([]);
  api.objects.get('/things/1').teams = ['bug', 'help'];
  await tf.run(['apply', '-refresh-only', '-auto-approve']);
  expect(tf.state('demo_things.a').teams).toEqual(['bug', 'help']);
  const other = tf.fresh();
  await other.apply(`${imports({ 'demo_things.a': '1' })}\n${one('')}`);
  expect(other.state('demo_things.a').tags).toEqual(['bug', 'docs']);
});

test('a list item that is unknown until apply may turn out to be any item', async () => {
  const ids = { a: 'r1', b: 'r2' };
  const api = await startApi({
    store: (held) => ({ ...held, rules: held.rules.map((rule) => ({ ...rule, id: ids[rule.group] ?? 'r3' })) }),
  });
  const rule = object({
    id: readOnly(),
    group: string,
    port: integer,
    note: string,
    mode: { ...string, default: 'x' },
  });
  const tf = await terraform(openapi(crud('/things', thing({ rules: list(rule) }))), { api });
  const using = (group) =>
    blocks({
      'terraform_data.group': `input = "${group}"`,
      'demo_things.a': 'rules = [{ group = terraform_data.group.output, port = 80 }, { group = "z", port = 1 }]',
    });
  await tf.apply(one('rules = [{ group = "a", port = 80 }, { group = "z", port = 1 }, { group = "b", port = 80 }]'));
  await tf.apply(using('b'));
  expect(tf.state('demo_things.a').rules[0]).toMatchObject({ group: 'b', id: 'r2', mode: 'x' });
  await tf.apply(using('c'));
  expect(api.objects.get('/things/1').rules).toMatchObject([{ group: 'c', mode: 'x' }, { group: 'z' }]);
  expect(await tf.plan()).toEqual({});
});

test('a rename that worked is followed even when its answer is lost', async () => {
  const api = await startApi();
  const under = ({ body, ...request }) => ({ ...request, method: 'PUT', path: `/things/${body.name}`, body });
  api.on('POST /things', (request, next) => next(under(request)));
  api.on('PUT /things/old', async (request, next) => {
    if (!api.objects.delete(request.path)) return { status: 404, body: {} };
    await next(under(request));
    return { status: 502 };
  });
  const tf = await terraform(openapi(crud('/things', object({ name: string }, ['name']), { id: 'name' })), { api });
  await tf.apply(one('name = "old"'));
  await tf.apply(one('name = "new"'));
  expect(tf.state('demo_things.a').id).toBe('new');
  expect(await tf.plan()).toEqual({});
});
