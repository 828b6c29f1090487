import { describe, expect, test } from 'vitest';
import { NOT_FOUND, startApi } from '../../support/api.ts';
import { simulateSpec } from '../../support/simulator.ts';
import {
  answers,
  boolean,
  compileClean,
  crud,
  integer,
  list,
  object,
  openapi,
  parameter,
  readOnly,
  string,
  takes,
  thing,
} from '../../support/specs.ts';
import { PATH, start } from '../../support/steps.ts';

const call = (method, properties, rest) => ({
  [method]: { ...takes(object(properties)), ...answers(undefined, 204), ...rest },
});
const secret = { ...string, format: 'password' };
const inputs = { name: string, size: integer, tags: list(string), password: secret };
const PATHS = {
  ...crud('/things', thing({ name: string, size: integer, tags: list(string), admin: readOnly(boolean) }), {
    post: takes(object(inputs)),
    put: takes(object({ name: string })),
  }),
  '/things/{id}/resize': call('post', { size: integer }),
  '/things/{id}/set_tags': call('post', { tags: list(string) }),
  '/things/{id}/password': call('put', { password: secret }),
  '/things/{id}/role': call('put', { is_admin: boolean }),
};
const FIRST = { name: 'a', size: 1, tags: ['x'] };

/** Each call below the object, and its PUT, writes what it is sent. */
async function existing(entry, paths = PATHS, first = FIRST, local = undefined) {
  const started = await start(paths, entry, { view: ({ password: _, ...held }) => held });
  started.api.on(
    /^(POST|PUT) \/things\/1/,
    ({ body: { is_admin: admin, ...body } }) =>
      Object.assign(started.held(), body, admin !== undefined && { admin }) && { status: 204 },
  );
  await started.tf.apply(first, local);
  const sent = () =>
    started.api
      .forget()
      .filter(({ method }) => method !== 'GET')
      .map(({ path, body }) => [path.slice(PATH.length), body]);
  return { ...started, sent, created: sent() };
}

describe.concurrent('a change in place', () => {
  test.each([
    ['of one argument makes one call', { size: 2 }, [['/resize', { size: 2 }]], []],
    [
      'of several makes each, after the update',
      { name: 'b', size: 2, tags: ['y'] },
      [
        ['', { name: 'b' }],
        ['/resize', { size: 2 }],
        ['/set_tags', { tags: ['y'] }],
      ],
      [],
    ],
    ['empties a list that is removed', { tags: undefined }, [['/set_tags', { tags: [] }]], []],
    ['keeps a number that is removed, and says so', { size: undefined }, [], ['The API kept a removed argument']],
  ])('%s', async (_, change, calls, warnings) => {
    const { tf, sent } = await existing();
    const plan = await tf.savePlan({ ...FIRST, ...change });
    await plan.apply();
    expect([plan.replaces, sent(), tf.warnings()]).toEqual([false, calls, warnings]);
    expect(await tf.plan({ ...FIRST, ...change })).toBeUndefined();
  });

  test('whose second call fails leaves in state what the first did', async () => {
    const { api, tf, sent } = await existing(undefined, PATHS, { ...FIRST, password: 'one' });
    const second = { name: 'b', size: 2, tags: ['y'], password: 'two' };
    api.first(`POST ${PATH}/resize`, { status: 422, body: { errors: [{ field: 'size', message: 'too large' }] } });
    await expect(tf.apply(second)).rejects.toThrow('too large');
    expect(tf.state()).toMatchObject({ ...FIRST, name: 'b', password: 'two' });
    sent();
    await tf.apply(second);
    expect(sent().map(([path]) => path)).toEqual(['/resize', '/set_tags']);
  });

  test('sends a write-only secret when its version changes, and only then', async () => {
    const secretAt = (version) => ({ password_wo: `p${version}`, password_wo_version: version });
    const { tf, sent } = await existing(undefined, PATHS, FIRST, secretAt(1));
    await tf.apply({ ...FIRST, size: 2 }, secretAt(1));
    await tf.apply({ ...FIRST, size: 2 }, secretAt(2));
    expect([sent(), tf.state().password]).toEqual([
      [
        ['/resize', { size: 2 }],
        ['/password', { password: 'p2' }],
      ],
      null,
    ]);
  });

  test('follows a rename to the new id', async () => {
    const paths = {
      ...crud('/things', object({ name: string }), { id: 'name', put: false }),
      '/things/{name}/rename': call('post', { new_name: string }),
    };
    const { api, tf } = await start(paths);
    api.on('POST /things', ({ body }) => api.objects.set(`/things/${body.name}`, body) && { status: 201, body });
    api.on(
      'POST /things/a/rename',
      ({ body }) =>
        api.objects.delete('/things/a') &&
        api.objects.set('/things/b', { name: body.new_name }) && { body: { name: 'receipt' } },
    );
    await tf.apply({ name: 'a' });
    await tf.apply({ name: 'b' });
    expect([tf.state().id, await tf.plan({ name: 'b' })]).toEqual(['b', undefined]);
  });
});

describe.concurrent("the config's calls", () => {
  const update = (verb, attributes, rest) => ({
    method: verb === 'role' ? 'PUT' : 'POST',
    path: `/things/{id}/${verb}`,
    attributes,
    ...rest,
  });

  test('are made in their order, with their body', async () => {
    const { tf, sent } = await existing({
      updates: [update('set_tags', ['tags']), update('resize', ['size'], { body: { type: 'resize' } })],
    });
    await tf.apply({ ...FIRST, size: 2, tags: [] });
    expect(sent()).toEqual([
      ['/set_tags', { tags: [] }],
      ['/resize', { type: 'resize', size: 2 }],
    ]);
  });

  test('take over from an update that only pretends to change the argument', async () => {
    const paths = { ...PATHS, ...crud('/things', thing({ name: string, size: integer })) };
    const { tf, sent } = await existing({ updates: [update('resize', ['size'])] }, paths, { name: 'a', size: 1 });
    await tf.apply({ name: 'b', size: 2 });
    expect(sent()).toEqual([
      ['', { name: 'b', size: 1 }],
      ['/resize', { size: 2 }],
    ]);
  });

  test('make an argument of what only they can set, after the create too', async () => {
    const entry = { updates: [update('role', ['admin'], { keys: { admin: 'is_admin' } })] };
    const { tf, sent, created } = await existing(entry, PATHS, { name: 'a', admin: true });
    expect(created).toEqual([
      ['', { name: 'a' }],
      ['/role', { is_admin: true }],
    ]);
    await tf.apply({ name: 'b', admin: false });
    expect(sent()).toEqual([
      ['', { name: 'b' }],
      ['/role', { is_admin: false }],
    ]);
  });

  test('that fail after the create leave the argument to the next apply', async () => {
    const { api, tf } = await start(
      PATHS,
      { updates: [update('role', ['admin'], { keys: { admin: 'is_admin' } })] },
      { store: (sent) => ({ admin: false, ...sent }) },
    );
    api.on(`PUT ${PATH}/role`, { status: 400 });
    await expect(tf.apply({ admin: true })).rejects.toThrow('answered 400');
    expect([tf.state().id, tf.state().admin, typeof (await tf.plan({ admin: true }))]).toEqual(['1', false, 'string']);
  });

  test('may take the value in the query', async () => {
    const paths = {
      ...PATHS,
      '/things/{id}/resize': { post: { parameters: [parameter('size', 'query', { required: true })], ...answers() } },
    };
    const { api, tf, held } = await existing({ updates: [update('resize', ['size'])] }, paths);
    api.on(
      `POST ${PATH}/resize`,
      ({ query }) => Object.assign(held(), { size: Number(query.size) }) && { status: 204 },
    );
    await tf.apply({ ...FIRST, size: 2 });
    expect(held().size).toBe(2);
  });
});

describe.concurrent('further reads', () => {
  const login = object({ user: string, password: secret });
  const paths = { ...crud('/things'), '/things/{id}/login': { get: answers(object({ login })) } };

  test.each([
    [{ into: 'access' }, { access: { user: 'u', password: 'p' } }],
    [{}, { user: 'u', password: 'p' }],
  ])('%j fill attributes after a create, a refresh and an import', async (rest, wanted) => {
    const { api, tf } = await start(paths, { reads: [{ path: '/things/{id}/login', ...rest }] });
    api.on(`GET ${PATH}/login`, { body: { login: { user: 'u', password: 'p' } } });
    await tf.apply({ name: 'a' });
    const imported = tf.another();
    await imported.import('1');
    expect([tf.state(), imported.state(), await tf.plan({ name: 'a' })]).toMatchObject([wanted, wanted, undefined]);
  });

  test('that find nothing do not make the object gone, and that fail keep it', async () => {
    const { api, tf } = await start(paths, { reads: [{ path: '/things/{id}/login' }] });
    await tf.apply({ name: 'a' });
    await tf.refresh();
    api.on(`GET ${PATH}/login`, { status: 403 });
    await expect(tf.refresh()).rejects.toThrow('GET /things/{id}/login answered 403');
    expect(tf.state()).toMatchObject({ id: '1', user: null });
  });

  test('show drift in an argument that only its own path has', async () => {
    const rules = object({ rules: list(string) });
    const own = {
      ...crud('/things', thing(), { post: takes(object({ name: string, rules: list(string) })), put: false }),
      '/things/{id}/rules': { get: answers(rules), ...call('put', rules.properties) },
    };
    const { api, tf, held } = await start(own, undefined, { view: ({ rules: _, ...shown }) => shown });
    api.on(/\/rules$/, ({ body }) => ({ body: { rules: Object.assign(held(), body).rules } }));
    await tf.apply({ rules: ['a'] });
    held().rules = ['meddled'];
    await tf.apply({ rules: ['a'] });
    expect([held().rules, tf.warnings(), await tf.plan({ rules: ['a'] })]).toEqual([['a'], [], undefined]);
    api.on(`GET ${PATH}/rules`, { status: 403 });
    expect(await tf.plan({ rules: ['a'] }), 'one that nobody asked for may be forbidden').toBeUndefined();
  });
});

test('an argument that is read under another name shows drift, and is imported', async () => {
  const body = takes(object({ name: string, public: boolean }));
  const paths = crud('/things', thing({ name: string, flags: readOnly(object({ open: boolean })) }), {
    post: body,
    put: body,
  });
  const view = ({ public: open, ...held }) => ({ ...held, flags: { open } });
  const { tf, held } = await start(paths, { attributes: { public: { read_from: 'flags.open' } } }, { view });
  await tf.apply({ name: 'a', public: true });
  expect(await tf.plan({ name: 'a', public: true })).toBeUndefined();
  held().public = false;
  await tf.apply({ name: 'a', public: true });
  const imported = tf.another();
  await imported.import('1');
  expect([held().public, imported.state().public]).toEqual([true, true]);
});

test('saying where an argument is read does not make a respelt answer replace the object', async () => {
  const paths = crud('/things', thing({ zone_name: readOnly() }), {
    post: takes(object({ zone: string })),
    put: false,
  });
  const { tf, held } = await start(paths, undefined, { view: ({ zone, id }) => ({ id, zone_name: `zones/${zone}` }) });
  await tf.apply({ zone: 'a' });
  await tf.upgrade(
    (
      await compileClean(openapi(paths), {
        resources: { things: { attributes: { zone: { read_from: 'zone_name' } } } },
      })
    ).model,
  );
  expect(await tf.plan({ zone: 'a' })).toBeUndefined();
  held().zone = 'b';
  expect((await tf.savePlan({ zone: 'a' })).replaces).toBe(true);
});

test('a delete may put a setting back', async () => {
  const settings = object({ rules: list(string), note: string });
  const paths = { '/things': { get: answers(settings), put: { ...takes(settings), ...answers() } } };
  const { api, tf } = await start(paths, {
    delete: { method: 'PUT', path: '/things', body: { rules: [], note: null } },
  });
  await tf.apply({ rules: ['a'] });
  await tf.destroy();
  expect([api.bodies('PUT /things').at(-1), tf.state(), tf.warnings()]).toEqual([{ rules: [], note: null }, null, []]);
});

test('state from when the type was a singleton finds its object', async () => {
  const schema = object({ thing_id: readOnly(), name: string });
  const query = { parameters: [parameter('thing_id', 'query', { required: true })] };
  const spec = openapi({
    '/things': {
      post: { ...takes(object({ name: string })), ...answers(schema) },
      get: { ...query, ...answers(schema) },
      delete: { ...query, ...answers() },
    },
  });
  const api = await startApi();
  api.on('GET /things', ({ query }) => (query.thing_id === '7' ? { body: { thing_id: '7', name: 'a' } } : NOT_FOUND));
  const tf = await simulateSpec(spec, api);
  await tf.import('7');
  expect(tf.state().id).toBe('things');
  await tf.upgrade((await compileClean(spec, { edition: 2 })).model);
  await tf.refresh();
  expect(tf.state()).toMatchObject({ id: '7', name: 'a' });
});

test('an id may travel in the body of a delete', async () => {
  const byId = object({ id: integer }, ['id']);
  const paths = {
    '/things': {
      post: { ...takes(object({ name: string })), ...answers(thing()) },
      get: { parameters: [parameter('id', 'query', { required: true })], ...answers(thing()) },
      delete: { ...takes(byId), ...answers() },
    },
  };
  const { api, tf } = await start(paths);
  api.on(/^(GET|DELETE) \/things$/, (request, next) =>
    next({ ...request, path: `/things/${request.query.id ?? request.body.id}` }),
  );
  await tf.apply({ name: 'a' });
  await tf.destroy();
  expect([api.bodies('DELETE /things'), api.objects.size]).toEqual([[{ id: 1 }], 0]);
});
