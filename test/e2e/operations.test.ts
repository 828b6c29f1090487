import { beforeAll, expect, test } from 'vitest';
import { NOT_FOUND, startApi } from '../support/api.ts';
import {
  answers,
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
} from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const item = thing({ name: string, note: string });
const wrapped = (key, schema = item) => object({ [key]: schema, meta: object({ took: integer }) });
const settings = object({ name: string, note: string });
const STEP = list(object({ op: string, path: string, value: {} }));
const bound = (method, path) => ({ method, path });

const spec = openapi({
  ...crud('/envelopes', wrapped('data'), {
    post: { ...takes(object({ envelope: item })), ...answers(wrapped('data'), 201) },
    put: takes(object({ envelope: item })),
    list: answers(wrapped('items', list(item))),
  }),
  ...crud('/fields', item, { post: answers(object({ createdId: string }), 201) }),
  ...crud('/bares', item, { post: answers(integer, 201) }),
  ...crud('/locations', item, { post: answers(undefined, 201, { headers: { Location: { schema: string } } }) }),
  ...crud('/slugs', object({ slug: string, name: string, note: string }, ['slug']), {
    id: 'slug',
    post: answers(undefined, 201),
  }),
  ...crud('/merges', item, { put: false, patch: takes(item, 'application/merge-patch+json') }),
  ...crud('/steps', item, { put: false, patch: takes(STEP, 'application/json-patch+json') }),
  '/settings': { get: answers(settings), put: { ...takes(settings), ...answers(settings) } },
  ...crud('/uploads', item, {
    post: takes(object({ name: string, note: { ...string, format: 'binary' } }), 'multipart/form-data'),
  }),
  ...Object.fromEntries(
    Object.entries(crud('/scoped', item)).map(([path, operations]) => [
      path,
      {
        ...operations,
        parameters: [
          parameter('projectId', 'query', { required: true }),
          parameter('api-version', 'query', { required: true, schema: { enum: ['7'] } }),
          parameter('X-Tenant', 'header', { required: true }),
        ],
      },
    ]),
  ),
  ...crud('/slow', item, {
    post: answers(undefined, 202),
    put: answers(undefined, 202),
    delete: answers(undefined, 202),
  }),
  '/upserts': { post: { ...takes(object({ id: string, name: string, note: string })), ...answers(item) } },
  '/upsert/{id}': { get: answers(item), delete: answers(undefined, 204) },
  ...crud('/listed', item, { get: false }),
  ...crud('/archived', thing({ name: string, note: string, state: readOnly() })),
  ...crud('/emptied', item),
  ...crud('/refused', item),
  '/envelopes/{id}/restart': { post: answers(item) },
  '/search': { post: { ...takes(settings), ...answers(list(item)) } },
});
const config = {
  resources: {
    upsert: {
      create: bound('POST', '/upserts'),
      read: bound('GET', '/upsert/{id}'),
      update: bound('POST', '/upserts'),
      delete: bound('DELETE', '/upsert/{id}'),
    },
    listed: {
      create: bound('POST', '/listed'),
      read: bound('GET', '/listed'),
      update: bound('PUT', '/listed/{id}'),
      delete: bound('DELETE', '/listed/{id}'),
    },
    archived: { gone: { property: 'state', equals: ['archived'] } },
    emptied: { gone: { property: 'name' } },
    refused: { gone: { status: [400] } },
  },
};
const TYPES = [
  'archived',
  'bares',
  'emptied',
  'envelopes',
  'fields',
  'listed',
  'locations',
  'merges',
  'refused',
  'scoped',
  'settings',
  'slow',
  'slugs',
  'steps',
  'uploads',
  'upsert',
];
const EXTRA = { slugs: '; slug = "mine"', scoped: '; project_id = "p 1"' };
const all = (body) => blocks(Object.fromEntries(TYPES.map((type) => [`demo_${type}.a`, body + (EXTRA[type] ?? '')])));

async function startQuirkyApi() {
  const api = await startApi();
  api.on(/ \/envelopes/, async (request, next) => {
    const reply = await next({ ...request, body: request.body?.envelope });
    return reply.status >= 204 ? reply : { ...reply, body: { data: reply.body, meta: { took: 1 } } };
  });
  api.on('POST /fields', async (_, next) => ({ status: 201, body: { createdId: (await next()).body.id } }));
  api.on('POST /bares', async (_, next) => ({ status: 201, text: (await next()).body.id }));
  api.on('POST /locations', async (_, next) => ({
    status: 201,
    headers: { location: `${api.url}/locations/${(await next()).body.id}` },
  }));
  api.on(
    'POST /slugs',
    async (request, next) =>
      (await next({ ...request, body: { ...request.body, id: request.body.slug } })) && { status: 201 },
  );
  api.on('PATCH /steps/*', (request, next) =>
    next({ ...request, body: Object.fromEntries(request.body.map(({ path, value }) => [path.slice(1), value])) }),
  );
  api.on('POST /uploads', async (request, next) => {
    const form = await new Response(request.bytes, { headers: request.headers }).formData();
    return next({ ...request, body: { name: form.get('name'), note: await form.get('note').text() } });
  });
  const tasks = [];
  api.on(/^(POST|PUT|DELETE) \/slow/, (_, next) => ({
    status: 202,
    headers: { location: `/operations/${tasks.push({ next, polls: 0 }) - 1}` },
  }));
  api.on('GET /operations/*', async ({ path }) => {
    const task = tasks[path.split('/')[2]];
    task.polls += 1;
    return {
      body:
        task.polls === 1 ? { status: 'running' } : { status: 'succeeded', resourceId: (await task.next()).body?.id },
    };
  });
  api.on('POST /upserts', (request, next) =>
    next(request.body.id ? { ...request, path: `/upsert/${request.body.id}` } : { ...request, path: '/upsert' }),
  );
  api.on('GET /listed/*', { status: 405 });
  api.on('GET /refused/*', async (_, next) =>
    ((reply) => (reply === NOT_FOUND ? { status: 400 } : reply))(await next()),
  );
  return api;
}

let api;
let tf;
let plans;
let held;
beforeAll(async () => {
  api = await startQuirkyApi();
  tf = await terraform(spec, { api, config, provider: 'x_tenant = "t"' });
  await tf.apply(all('name = "a"; note = "n"'));
  plans = [await tf.plan()];
  await tf.apply(all('name = "b"'));
  plans.push(await tf.plan());
  held = structuredClone([...api.objects]);
});

test('each is created, updated in place, and converges; a removed argument is reset', () => {
  expect(plans).toEqual([{}, {}]);
  expect(held.map(([path, { name, note }]) => [path.split('/')[1], name, note ?? null]).sort()).toEqual(
    TYPES.map((type) => [type, 'b', null]),
  );
});

test('an action is no resource', async () => {
  expect(Object.keys((await tf.schema()).resource_schemas)).toEqual(TYPES.map((type) => `demo_${type}`));
});

test('users never see an envelope', () => {
  expect(api.bodies('POST /envelopes')).toEqual([{ envelope: { name: 'a', note: 'n' } }]);
  expect(tf.state('demo_envelopes.a')).toEqual({ id: '1', name: 'b', note: null, timeouts: null });
});

test('the id comes from another field, a bare value, Location, a task, or the user', () => {
  expect(['fields', 'bares', 'locations', 'slow', 'slugs'].map((type) => tf.state(`demo_${type}.a`).id)).toEqual([
    '1',
    '1',
    '1',
    '1',
    'mine',
  ]);
});

test('merge patch and JSON Patch say only what changes', () => {
  expect(api.received('PATCH /merges/1')).toMatchObject([
    { headers: { 'content-type': 'application/merge-patch+json' }, text: '{"name":"b","note":null}' },
  ]);
  expect(api.bodies('PATCH /steps/1')).toEqual([
    [
      { op: 'replace', path: '/name', value: 'b' },
      { op: 'remove', path: '/note' },
    ],
  ]);
});

test('required query and header parameters go with every call', () => {
  const calls = api.received(/scoped/);
  expect(new Set(calls.map(({ method }) => method))).toEqual(new Set(['POST', 'GET', 'PUT']));
  for (const call of calls)
    expect(call).toMatchObject({ query: { projectId: 'p 1', 'api-version': '7' }, headers: { 'x-tenant': 't' } });
});

test('an update through the create call carries the id', () => {
  expect(api.bodies('POST /upserts')).toEqual([
    { name: 'a', note: 'n' },
    { id: '1', name: 'b' },
  ]);
});

test('gone may be a value, an empty value, a status, or absence from the list', async () => {
  const before = structuredClone([...api.objects]);
  api.objects.get('/archived/1').state = 'archived';
  api.objects.get('/emptied/1').name = '';
  api.objects.delete('/refused/1');
  api.objects.delete('/listed/1');
  expect(await tf.plan()).toEqual(
    Object.fromEntries(['archived', 'emptied', 'refused', 'listed'].map((type) => [`demo_${type}.a`, 'create'])),
  );
  for (const [path, object] of before) api.objects.set(path, object);
});

test('destroy removes all but the singleton, which it forgets with a warning', async () => {
  expect((await tf.destroy()).warnings).toEqual([expect.stringContaining('only removed from Terraform')]);
  expect([...api.objects.keys()]).toEqual(['/settings']);
});

test("HashiCorp's generator_config.yml works as it is", async () => {
  const pet = thing({ name: string, internal: string });
  const pets = openapi({
    '/pets': {
      post: { ...takes(pet), ...answers(pet) },
      put: { ...takes(object({ id: string, name: string })), ...answers(pet) },
    },
    '/pet/{petId}': { get: answers(pet), delete: answers(undefined, 204) },
  });
  const generatorConfig = `
provider:
  name: demo
resources:
  pet:
    create: { path: /pets, method: POST }
    read: { path: "/pet/{petId}", method: GET }
    update: { path: /pets, method: PUT }
    delete: { path: "/pet/{petId}", method: DELETE }
    schema:
      ignores: [internal]
      attributes:
        aliases: { petId: id }
data_sources:
  pet:
    read: { path: "/pet/{petId}", method: GET }
    schema:
      attributes:
        aliases: { petId: id }
`;
  const own = await startApi();
  own.on(/ \/pets/, (request, next) =>
    next({ ...request, path: request.body.id ? `/pet/${request.body.id}` : '/pet' }),
  );
  const workspace = await terraform(pets, { api: own, config: generatorConfig });
  await workspace.apply(blocks({ 'demo_pet.a': 'name = "a"' }));
  await workspace.apply(blocks({ 'demo_pet.a': 'name = "b"', 'data.demo_pet.a': 'id = demo_pet.a.id' }));
  expect(own.bodies('PUT /pets')).toEqual([{ id: '1', name: 'b' }]);
  expect(workspace.state('demo_pet.a')).toEqual({ id: '1', name: 'b', timeouts: null });
  expect(workspace.state('data.demo_pet.a').name).toBe('b');
});
