import { describe, expect, test } from 'vitest';
import { isRecognised } from '../../../src/provider/remote/ids/recognise.ts';
import { NOT_FOUND, startApi } from '../../support/api.ts';
import { simulateSpec } from '../../support/simulator.ts';
import { answers, crud, list, object, openapi, readOnly, string, takes, thing } from '../../support/specs.ts';

const UUID = '0b0e7d55-5d0c-4b3e-9d0e-3f1c2a4b5c6d';

test.each([
  ['what was sent comes back', { title: 'Hello' }, { n: 5 }, { title: 'hello ' }, '5', true],
  ['in a wrapper', { title: 'Hello' }, { n: 5 }, { metadata: { title: 'Hello' } }, '5', true],
  ['as the answer had it', { title: 'Hello' }, { n: 5, title: 'Bye' }, { title: 'Bye' }, '5', true],
  ['with one value refused', { name: 'a', access: 'private' }, { n: 5 }, { name: 'a', access: 'public' }, '5', true],
  ['with a hashed secret', { text: 'a', password: 'p' }, { n: 5 }, { text: 'a', password: '$2a$x' }, '5', true],
  ['with the same long id', { title: 'Hello' }, { uuid: UUID }, { uuid: UUID, title: 'Bye' }, UUID, true],
  [
    'another name',
    { name: 'a', region: 'eu', tier: 'x' },
    { n: 5 },
    { name: 'b', region: 'eu', tier: 'x' },
    '5',
    false,
  ],
  [
    'only the usual values alike',
    { text: 'a', region: 'eu', tier: 'x' },
    { n: 5 },
    { text: 'b', region: 'eu', tier: 'x' },
    '5',
    false,
  ],
  ['with a completed name', { name: 'www', ip: 'a' }, { n: 5 }, { name: 'www.example.com', ip: 'a' }, '5', true],
  [
    'with a time that was moved',
    { text: 'a', from: '2020-01-01' },
    { n: 5 },
    { text: 'a', from: '2030-01-01' },
    '5',
    true,
  ],
  ['only the id alike', { title: 'Hello' }, { id: 5 }, { id: 5, title: 'Bye' }, '5', false],
  [
    'the same name and another uuid',
    { name: 'web' },
    { name: 'web', uuid: 'A' },
    { name: 'web', uuid: 'B' },
    'web',
    false,
  ],
  ['only a flag alike', { enabled: true }, { project_id: 5 }, { id: 5, enabled: true }, '5', false],
  ['nothing to compare', { seed: 'x' }, { project_id: 5 }, { id: 5 }, '5', false],
])('a read is judged: %s', (_, sent, answered, read, id, wanted) => {
  expect(isRecognised(read, { sent, answered }, { id })).toBe(wanted);
});

describe('with an id that the spec leaves open', () => {
  const doc = object({ title: string, name: string, categorySlug: string });
  const spec = openapi(crud('/docs', doc, { id: 'doc', post: answers(undefined, 201) }));
  const mine = { title: 'Mine', name: 'guides', categorySlug: 'guides' };
  /** The API has someone else's object at `guides`, stores the new one at `hello`, and answers with `answer`. */
  async function start(answer, config) {
    const api = await startApi();
    api.objects.set('/docs/guides', { title: 'Theirs', name: 'guides', categorySlug: 'guides' });
    api.on('POST /docs', ({ body }) => api.objects.set('/docs/hello', body) && { status: 201, ...answer });
    return { api, tf: await simulateSpec(spec, api, config, { max_retries: 0 }) };
  }

  test.each([
    ["under the parameter's name", { body: { ...mine, doc: 'hello' } }],
    ['after an id that leads nowhere', { body: { ...mine, id: 7, self: '/docs/hello' } }],
    ['in Location', { body: mine, headers: { location: '/docs/hello' } }],
    ['beside an expanded reference', { body: { categorySlug: { id: 'guides' }, result: { id: 'hello' } } }],
  ])('what is answered %s comes before what was sent', async (_, answer) => {
    const { api, tf } = await start(answer);
    await tf.apply(mine);
    await tf.destroy();
    expect([...api.objects.keys()]).toEqual(['/docs/guides']);
  });

  test("someone else's object at the guess stops the create, which names the config line", async () => {
    const { api, tf } = await start({ body: mine });
    await expect(tf.apply(mine)).rejects.toThrow(/possibly created.*not recognisably.*"resources\.docs\.id"/s);
    expect([tf.state(), api.writes()]).toEqual([null, ['POST /docs']]);
  });

  test.each([
    ['the right one', { doc: 'hello' }, ['/docs/guides']],
    ['a wrong one', mine, ['/docs/guides', '/docs/hello']],
  ])('a guess that no read could check is checked before a destroy: %s', async (_, body, left) => {
    const { api, tf } = await start({ body });
    const mend = api.on('GET /docs/*', { status: 503 });
    await expect(tf.apply(mine)).rejects.toThrow('answered 503');
    expect(tf.state()).toMatchObject({ id: null, title: 'Mine' });
    mend();
    await tf.destroy();
    expect([...api.objects.keys()]).toEqual(left);
    expect(tf.warnings().includes('The object was never found')).toBe(left.includes('/docs/hello'));
  });

  test('a guess is tried again while the object is slow to show', async () => {
    const { api, tf } = await start({ body: { doc: 'hello' } });
    api.first('GET /docs/hello', NOT_FOUND);
    await tf.apply(mine);
    expect(tf.state().id).toBe('hello');
  });
});

describe('where the path asks for an id, and the object has only a name', () => {
  async function start(shown, stored, body) {
    const api = await startApi();
    api.objects.set('/things/web', { name: 'web', note: 'theirs' });
    api.on('POST /things', (request) => api.objects.set(stored, request.body) && { status: 201, body });
    const spec = openapi(crud('/things', object({ name: string, note: string, ...shown }), { list: false }));
    return { api, tf: await simulateSpec(spec, api, { edition: 2 }, { max_retries: 0 }) };
  }

  test.each([
    [
      'the end of its link',
      { uri: readOnly() },
      'web',
      '/things/7',
      { parent: '/things/web', uri: '/users/1/things/7' },
    ],
    ['its name, when nothing is answered', {}, 'db', '/things/db', {}],
  ])('the id is %s', async (_, shown, name, stored, body) => {
    const { api, tf } = await start(shown, stored, body);
    await tf.apply({ name, note: 'mine' });
    expect(`/things/${tf.state().id}`).toBe(stored);
    await tf.destroy();
    expect([...api.objects.keys()]).toEqual(['/things/web']);
  });

  test.each([
    ['differs', { name: 'web', note: 'theirs' }],
    ['does not show the name', { note: 'mine' }],
  ])("someone else's object there is left alone if it %s", async (_, theirs) => {
    const { api, tf } = await start({}, '/things/7', {});
    api.objects.set('/things/web', theirs);
    await expect(tf.apply({ name: 'web', note: 'mine' })).rejects.toThrow('not recognisably');
  });
});

test.each([
  ['the one that has what was sent', 'group', '2'],
  ['none of two that do', 'user', undefined],
])('of a create that answers with all its kind, the new object is %s', async (_, type, wanted) => {
  const api = await startApi();
  api.objects.set('/things/1', { id: '1', type: 'user' });
  api.on('POST /things', ({ body }) => ({ body: [...api.objects.set('/things/2', { id: '2', ...body }).values()] }));
  const own = thing({ type: string });
  const tf = await simulateSpec(openapi(crud('/things', own, { post: answers(list(own)), list: false })), api);
  const failure = await tf.apply({ type }).catch(({ message }) => message);
  expect([tf.state()?.id, /possibly created/.test(failure)]).toEqual([wanted, wanted === undefined]);
});

test('a create that takes a list may answer with one, where the spec has its item', async () => {
  const api = await startApi();
  api.on('POST /things', async (request, next) => ({
    body: [{ thing: (await next({ ...request, body: request.body[0] })).body }],
  }));
  const post = { ...takes(list(thing())), ...answers(object({ thing: thing(), error: string })) };
  const tf = await simulateSpec(openapi(crud('/things', thing(), { post, list: false })), api);
  await tf.apply({ name: 'a' });
  expect(tf.state().id).toBe('1');
});

test('a POST that only looks up is never sent, and the object can be imported', async () => {
  const api = await startApi();
  api.objects.set('/things/1', { id: '1', name: 'theirs' });
  const spec = openapi(crud('/things', thing(), { post: { summary: 'Search things', ...answers(thing()) } }));
  const tf = await simulateSpec(spec, api, { edition: 2 });
  await expect(tf.apply({ name: 'theirs' })).rejects.toThrow(/can only be imported.*"resources\.things\.create"/s);
  await tf.import('1');
  expect([await tf.plan({ name: 'theirs' }), api.writes()]).toEqual([undefined, []]);
});

test('an id that looks like a link is taken whole', async () => {
  const api = await startApi();
  api.on(
    'POST /files',
    ({ body }) => api.objects.set('/files/docs%2Ffiles%2Fa', body) && { body: { file_id: 'docs/files/a' } },
  );
  api.on('GET /files/*', { body: { name: 'a' } });
  const spec = openapi(crud('/files', object({ name: string }), { post: answers(object({ file_id: string })) }));
  const tf = await simulateSpec(spec, api, { edition: 2 });
  await tf.apply({ name: 'a' });
  expect(tf.state().id).toBe('docs/files/a');
});

test("a task's reference to something else is not taken for the new object", async () => {
  const api = await startApi();
  api.objects.set('/things/9', { id: '9', name: 'theirs' });
  api.on('POST /things', async (_, next) => (await next()) && { status: 202, headers: { location: '/tasks/t' } });
  api.on('GET /tasks/t', { body: { status: 'done', project_id: '9' } });
  const spec = openapi(crud('/things', thing(), { post: answers(undefined, 202), list: false }));
  const tf = await simulateSpec(spec, api);
  await expect(tf.apply({ name: 'mine' })).rejects.toThrow('not recognisably');
  expect(tf.state()).toBeNull();
});

test.each([200, 202])("the id of a job in a %i is not taken for the object's, on create or update", async (status) => {
  const api = await startApi();
  api.objects.set('/things/9', { id: '9', name: 'theirs' });
  api.on(/^(POST|PUT)/, async (_, next) => ({
    status,
    body: { id: '9', status: 'done', thing_id: (await next()).body.id },
  }));
  const tf = await simulateSpec(openapi(crud('/things')), api);
  for (const name of ['a', 'b']) await tf.apply({ name });
  await tf.destroy();
  expect([...api.objects]).toEqual([['/things/9', { id: '9', name: 'theirs' }]]);
});

test('a bare new id is followed once the old one is gone, whatever the API made of the object', async () => {
  const api = await startApi();
  api.on('PUT /things/1', () => {
    api.objects.clear();
    api.objects.set('/things/2', { id: '2', name: 'something else' });
    return { body: { id: '2' } };
  });
  const tf = await simulateSpec(openapi(crud('/things')), api);
  for (const name of ['a', 'b']) await tf.apply({ name });
  await tf.destroy();
  expect(api.objects.size).toBe(0);
});

test('a rename that the API passes over does not lead to the object that has the name', async () => {
  const api = await startApi();
  api.objects.set('/things/taken', { name: 'taken', note: 'theirs' });
  api.on('POST /things', ({ body }) => api.objects.set(`/things/${body.name}`, body) && { status: 201, body });
  api.on('PUT /things/mine', { status: 204 });
  const tf = await simulateSpec(openapi(crud('/things', object({ name: string, note: string }), { id: 'name' })), api);
  await tf.apply({ name: 'mine' });
  await tf.apply({ name: 'taken' });
  expect([tf.state().id, tf.warnings()]).toEqual(['mine', ['The API stored a different value']]);
});

describe('a create by PUT', () => {
  const monitor = object({ name: string, note: string, host: readOnly() });
  const spec = openapi(crud('/groups/{group}/monitors', monitor, { id: 'name', post: false }));
  const path = "/groups/a%2Fb/monitors/it's";
  async function start(config) {
    const api = await startApi();
    api.objects.set(path, { name: "it's", note: 'theirs' });
    const tf = await simulateSpec(spec, api, config, { max_retries: 0 });
    return { api, tf, create: (local) => tf.apply({ name: "it's", note: 'mine' }, { group: 'a/b', ...local }) };
  }

  test.each([[{ edition: 2 }], [{ resources: { monitors: { overwrite: false } } }]])(
    'refuses an object that exists with %j',
    async (config) => {
      const { api, tf, create } = await start(config);
      await expect(create()).rejects.toThrow(`terraform import demo_monitors.NAME 'a%2Fb/it'\\''s'`);
      expect([tf.state(), api.writes()]).toEqual([null, []]);
      await tf.import("a%2Fb/it's");
      expect(tf.state().note).toBe('theirs');
    },
  );

  test.each([
    [{}, {}],
    [{ edition: 2 }, { allow_overwrite: true }],
    [{ edition: 2, resources: { monitors: { overwrite: true } } }, {}],
  ])('overwrites it with %j and %j', async (config, local) => {
    const { api, create } = await start(config);
    await create(local);
    expect(api.objects.get(path).note).toBe('mine');
  });

  test('sends nothing while it cannot tell, and goes ahead once there is none', async () => {
    const { api, create } = await start({ edition: 2 });
    api.first(/^GET/, { status: 403 });
    await expect(create()).rejects.toThrow(/403.*allow_overwrite = true/s);
    api.objects.clear();
    await create();
    expect(api.writes()).toEqual([`PUT ${path}`]);
  });

  test('is not refused for a singleton', async () => {
    const api = await startApi();
    api.objects.set('/settings', { note: 'theirs' });
    const { get, put } = crud('/things', object({ note: string }))['/things/{id}'];
    await (await simulateSpec(openapi({ '/settings': { get, put } }), api, { edition: 2 })).apply({ note: 'mine' });
    expect(api.objects.get('/settings').note).toBe('mine');
  });
});
