import { beforeAll, expect, test } from 'vitest';
import { NOT_FOUND, startApi } from '../support/api.ts';
import {
  answers,
  crud,
  integer,
  LATEST,
  list,
  object,
  oneOf,
  openapi,
  readOnly,
  string,
  takes,
  thing,
} from '../support/specs.ts';
import { blocks, imports, terraform } from '../support/terraform.ts';

const action = (type, rest = {}) => object({ type: oneOf(type), ...rest }, ['type', ...Object.keys(rest)]);
const acting = (...offers) => ({
  post: { ...takes({ oneOf: offers }), ...answers(object({ id: string, a: string, b: string }), 201) },
});
const ids = object({ server_ids: list(integer) });
const rules = object({ rules: list(string) });
const spec = openapi({
  ...crud('/disks', thing({ name: string, server_ids: list(integer), holder: readOnly(object({ id: integer })) }), {
    put: false,
  }),
  '/disks/{id}/actions': acting(
    action('assign', { holder_id: integer }),
    action('unassign'),
    action('snapshot', { name: string }),
  ),
  '/disks/{id}/servers': { post: { ...takes(ids), ...answers() }, delete: { ...takes(ids), ...answers() } },
  '/disks/{id}/readers': {
    get: answers(list(object({ id: string, email: string }))),
    post: { ...takes(object({ user_id: string })), ...answers() },
  },
  '/disks/{id}/readers/{user_id}': { delete: answers() },
  '/disks/{id}/firewall': { get: answers(rules), put: { ...takes(rules), ...answers() } },
  ...crud('/snapshots', thing(), { post: false, put: false }),
});
const all = (servers) =>
  blocks({
    'demo_disk.own': `name = "own"; server_ids = ${servers}`,
    'demo_disk_server.a': 'disk_id = "d"; server_id = 7',
    'demo_disk_assignment.a': 'disk_id = "d"; holder_id = 8',
    'demo_disk_reader.a': 'disk_id = "d"; user_id = "ann"',
    'demo_disk_firewall.a': 'disk_id = "d"; rules = ["allow"]',
    'demo_disk_snapshot.a': 'disk_id = "d"; name = "nightly"',
  });

let api;
let tf;
let disk;
let readers = ['bob'];
beforeAll(async () => {
  api = await startApi();
  disk = { id: 'd', server_ids: [1], holder: null };
  api.objects.set('/disks/d', disk).set('/snapshots/1', { id: '1', name: 'nightly' });
  api.on(/ \/disks\/\w+\/servers/, ({ method, path, body }) => {
    const held = api.objects.get(path.replace('/servers', ''));
    const others = held.server_ids.filter((id) => !body.server_ids.includes(id));
    held.server_ids = method === 'POST' ? [...others, ...body.server_ids] : others;
    return { status: 204 };
  });
  api.on('POST /disks/d/actions', ({ body: { type, holder_id: id, name } }) => {
    if (type === 'snapshot') api.objects.set('/snapshots/2', { id: '2', name });
    else disk.holder = type === 'assign' ? { id } : null;
    // The action's id is also that of an older snapshot with the same name.
    return { status: 201, body: { id: '1', a: 'x', b: 'y' } };
  });
  api.on(/\/disks\/d\/readers/, ({ method, path, body }) => {
    if (method === 'POST') readers.push(body.user_id);
    if (method === 'DELETE') readers = readers.filter((id) => !path.endsWith(`/${id}`));
    return { body: readers.map((id) => ({ id, email: `${id}@example.com` })) };
  });
  tf = await terraform(spec, { api, config: LATEST });
  await tf.apply(all('[1, 2]'));
});

test('each link joins just its own thing, and a snapshot is found by being new', async () => {
  expect([disk, readers]).toEqual([{ id: 'd', server_ids: [1, 7], holder: { id: 8 } }, ['bob', 'ann']]);
  expect(tf.state('demo_disk_snapshot.a').id).toBe('2');
  const other = tf.fresh();
  const wanted = { 'demo_disk_server.a': 'd/7', 'demo_disk_assignment.a': 'd/8', 'demo_disk_reader.a': 'd/ann' };
  expect(await other.plan(imports(wanted), '-generate-config-out=made.tf')).toEqual({});
  expect(other.read('made.tf')).toMatch(/server_id += 7/);
});

test('a link that was undone elsewhere is made again, and a list changes by one call for each value', async () => {
  disk.server_ids = [1];
  api.forget();
  expect((await tf.apply(all('[2, 3]'))).actions).toEqual({
    'demo_disk.own': 'update',
    'demo_disk_server.a': 'create',
  });
  expect(api.received(/(POST|DELETE) \/disks\/1\//).map(({ method, body }) => [method, body])).toEqual([
    ['DELETE', { server_ids: [1] }],
    ['POST', { server_ids: [3] }],
  ]);
});

test('an error that comes with a 200 is no empty list', async () => {
  const restores = [
    api.on('GET /disks/d', { body: { requestId: 'r', reason: 'unavailable' } }),
    api.on('GET /disks/d/readers', { body: { code: 14, reason: 'unavailable', details: [] } }),
  ];
  const { errors, actions } = await tf.tryPlan();
  for (const restore of restores) restore();
  expect(errors.map((error) => error.replace(/:.*/s, '')).sort()).toEqual([
    'GET /disks/{id} did not answer with the object that holds the list',
    'GET /disks/{id} did not answer with the object that holds the list',
    'GET /disks/{id}/readers did not answer with a list',
  ]);
  expect(actions).toEqual({});
});

test('a delete that the list belies is an error', async () => {
  const restore = api.on('DELETE /disks/d/readers/*', NOT_FOUND);
  const { errors } = await tf.tryApply(undefined, '-destroy', '-target=demo_disk_reader.a');
  expect(errors.join()).toContain('still lists it');
  restore();
});

test("a destroy leaves others' links, even one that has taken the place of its own", async () => {
  disk.holder = { id: 9 };
  await tf.apply(undefined, '-destroy', '-refresh=false');
  expect([disk, readers]).toEqual([{ id: 'd', server_ids: [1], holder: { id: 9 } }, ['bob']]);
  expect(api.objects.get('/disks/d/firewall')).toEqual({ rules: [] });
  expect([...api.objects.keys()].filter((path) => path.startsWith('/snapshots'))).toEqual(['/snapshots/1']);
});
