import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  callOf,
  compile,
  crud,
  integer,
  LATEST,
  list,
  object,
  oneOf,
  openapi,
  parameter,
  readOnly,
  resourcesOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const user = object({ id: string, login: string, email: string, role: string });
const members = (collection, item, { shown = list(user), id = 'user_id' } = {}) => ({
  ...crud('/teams'),
  '/teams/{id}/members': { get: answers(shown), ...collection },
  [`/teams/{id}/members/{${id}}`]: { delete: answers(), ...item },
});
const sending = (schema, rest = {}) => ({ ...takes(schema), ...answers(), ...rest });
const summed = (link) =>
  link &&
  [
    callOf(link.operations.create),
    link.identifier.attribute,
    link.identifier.listedAs.join('.'),
    link.operations.create.body?.envelope?.join('.') ?? '',
  ].join(' | ');

test.each([
  ['a PUT on the item', members({}, { put: answers() }), 'PUT /teams/{id}/members/{user_id} | user_id | id | '],
  [
    'a name in the path',
    members({}, { put: answers() }, { id: 'username' }),
    'PUT /teams/{id}/members/{username} | username | login | ',
  ],
  [
    'a list of ids',
    members({}, { post: answers() }, { shown: list(string) }),
    'POST /teams/{id}/members/{user_id} | user_id |  | ',
  ],
  [
    'an id inside the item',
    members({}, { put: answers() }, { shown: list(object({ user, role: string })) }),
    'PUT /teams/{id}/members/{user_id} | user_id | user.id | ',
  ],
  [
    'an id in the body',
    members({ post: sending(object({ userId: string, role: string })) }, {}),
    'POST /teams/{id}/members | user_id | id | ',
  ],
  [
    'a body that is a list',
    members({ post: sending(list(string)) }, {}),
    'POST /teams/{id}/members | user_id | id | 0',
  ],
  [
    'a list in the body',
    members({ post: sending(object({ users: list(string) })) }, {}),
    'POST /teams/{id}/members | user_id | id | users.0',
  ],
  ['a list of something else', members({ post: sending(object({ emails: list(string) })) }, {}), undefined],
  [
    'a call that replaces them all',
    members({ post: sending(list(string), { summary: 'Set the members' }) }, {}),
    undefined,
  ],
  [
    'a PUT that only updates',
    members({}, { put: sending(object({ role: string }), { summary: 'Update a member' }) }),
    undefined,
  ],
  [
    'a list that does not show who it is',
    members({}, { put: answers() }, { shown: list(object({ role: string })) }),
    undefined,
  ],
])('a membership by %s', async (_, paths, wanted) => {
  expect(summed((await resourcesOf(paths)).team_member)).toBe(wanted);
});

const byServer = object({ server_id: integer }, ['server_id']);
const disk = (shown, below) => ({
  ...crud('/disks', thing({ name: string, ...shown }), { put: false }),
  ...Object.fromEntries(Object.entries(below).map(([path, item]) => [`/disks/{id}/${path}`, item])),
});
const post = (schema) => ({ post: schema ? sending(schema) : answers() });
const [many, one] = [{ server_ids: readOnly(list(integer)) }, { server: readOnly(object({ id: integer })) }];
const typed = (type, rest) =>
  object({ type: oneOf(type), ...rest }, ['type', ...Object.keys(rest).filter((key) => key !== 'params')]);
const actions = (rest) => ({ actions: post({ oneOf: [typed('attach', rest), typed('detach', rest)] }) });
const ids = object({ server_ids: list(integer) });

test.each([
  [
    'attach and detach',
    disk(many, { attach: post(byServer), detach: post(byServer) }),
    'disk_attachment server_ids POST /disks/{id}/detach',
  ],
  ['actions', disk(many, actions({ server_id: integer })), 'disk_attachment server_ids POST /disks/{id}/actions'],
  [
    'actions with parameters',
    disk(many, actions({ params: byServer })),
    'disk_attachment server_ids POST /disks/{id}/actions',
  ],
  [
    'add_X and remove_X',
    disk(many, { add_server: post(byServer), remove_server: post(byServer) }),
    'disk_server server_ids POST /disks/{id}/remove_server',
  ],
  [
    'POST and DELETE of a list',
    disk(many, { servers: { ...post(ids), delete: sending(ids) } }),
    'disk_server server_ids DELETE /disks/{id}/servers',
  ],
  [
    'one that needs no name to part',
    disk(one, { assign: post(byServer), unassign: post() }),
    'disk_assignment server POST /disks/{id}/unassign',
  ],
  ['no detach that would part them all', disk(many, { attach: post(byServer), detach: post() }), ''],
  ['none that cannot be seen', disk({}, { attach: post(byServer), detach: post(byServer) }), ''],
  ['none that cannot be undone', disk(many, { attach: post(byServer) }), ''],
])('a pair: %s', async (_, paths, wanted) => {
  const links = Object.values(await resourcesOf(paths)).filter(({ identifier }) => identifier.listedAs);
  expect(
    String(links.map(({ name, operations }) => `${name} ${operations.read.envelope} ${callOf(operations.delete)}`)),
  ).toBe(wanted);
});

test('the config can say the same', async () => {
  const paths = disk(many, actions({ server_id: integer }));
  const call = { method: 'POST', path: '/disks/{id}/actions' };
  const plug = {
    create: { ...call, action: 'attach' },
    read: { method: 'GET', path: '/disks/{id}', envelope: 'server_ids', in_parent: true },
    delete: { ...call, action: 'detach' },
    id: 'server_id',
    listed_as: '',
  };
  const [inferred, given] = [await resourcesOf(paths), await resourcesOf(paths, { ...LATEST, resources: { plug } })];
  expect(Object.keys(given)).toEqual(['disk', 'plug']);
  expect({ ...given.plug, name: 'disk_attachment' }).toEqual(inferred.disk_attachment);
  const { findings } = await compile(openapi(paths), {
    resources: { plug: { ...plug, create: { ...call, action: 'atach' } } },
  });
  expect(findings[0].message).toContain(
    '"resources.plug.create.action" is none of the actions of POST /disks/{id}/actions: attach, detach.',
  );
});

test("a pair changes the parent's own argument in place", async () => {
  const { disk: parent } = await resourcesOf(
    disk({ server_ids: list(integer) }, { attach: post(byServer), detach: post(byServer) }),
  );
  expect(parent.steps.update.filter(({ each }) => each).map(({ each, call }) => `${each} ${call.path}`)).toEqual([
    'lost /disks/{id}/detach',
    'gained /disks/{id}/attach',
  ]);
  expect(attributeOf(parent, 'server_ids').forceNew).toBeUndefined();
});

test.each([
  ['a list of values', { get: answers(list(string)), put: sending(list(string)) }, 'body'],
  ['one that is read in a wrapper', { get: answers(object({ data: list(user) })), put: sending(list(user)) }, 'body'],
  [
    'one that is wrapped both ways',
    { get: answers(object({ items: list(user) })), put: sending(object({ items: list(user) })) },
    'items',
  ],
  [
    'no call that changes some of many',
    { get: answers(list(user)), put: sending(list(user), { summary: 'Bulk update' }) },
    undefined,
  ],
  [
    'no list that comes in pages',
    { get: { parameters: [parameter('page', 'query')], ...answers(list(user)) }, put: sending(list(user)) },
    undefined,
  ],
])('a whole list: %s', async (_, item, wanted) => {
  const [found] = Object.values(await resourcesOf({ '/reviewers': item }));
  expect(found?.schema.attributes.find(({ type }) => type.kind === 'list').name).toBe(wanted);
});

test('a delete that spells the id otherwise is still sent it', async () => {
  const { disk_server: link } = await resourcesOf(
    disk(many, { add_server: post(byServer), remove_server: post(object({ serverId: integer })) }),
  );
  expect(link.operations.delete.body).toMatchObject({
    envelope: ['serverId'],
    bare: 'server_id',
    idKey: { key: 'server_id' },
  });
});

test.each([
  ['Reboot a device', []],
  ['Follow a device', ['device']],
])('a POST on an item at the top: %s', async (summary, wanted) => {
  const paths = {
    '/devices': { get: answers(list(user)) },
    '/devices/{id}': { post: { summary, ...answers() }, delete: answers() },
  };
  const found = await resourcesOf(paths, { naming: 'singular' });
  expect(Object.keys(found)).toEqual(wanted);
  expect(found.device?.overwriteAttribute).toBe(wanted[0] && 'allow_overwrite');
});

test.each([
  [
    { read: { envelope: 'server_id' } },
    '"resources.disk_attachment.read.envelope" names server_id, which GET /disks/{id} does not answer. Did you mean "server_ids"?',
  ],
  [{ id: 'server' }, '"resources.disk_attachment.id" names server, which POST /disks/{id}/attach does not take'],
])('a wrong entry for a link is an error: %j', async (entry, message) => {
  const paths = disk(many, { attach: post(byServer), detach: post(byServer) });
  const { findings } = await compile(openapi(paths), { ...LATEST, resources: { disk_attachment: entry } });
  expect(findings[0]).toMatchObject({
    severity: 'error',
    file: expect.stringContaining('config'),
    message: expect.stringContaining(message),
  });
});

test('`include` may name a link without the object that it is below', async () => {
  const disk = takes(object({ server_id: string }, ['server_id']));
  const paths = {
    ...crud('/disks', thing({ name: string, server_id: readOnly() })),
    '/disks/{id}/attach': { post: { ...disk, ...answers() } },
    '/disks/{id}/detach': { post: { ...disk, ...answers() } },
  };
  const all = await resourcesOf(paths);
  const only = await resourcesOf(paths, { ...LATEST, include: ['disk_attachment'] });
  expect([Object.keys(all), Object.keys(only)]).toEqual([['disk', 'disk_attachment'], ['disk_attachment']]);
  expect(only.disk_attachment.operations).toEqual(all.disk_attachment.operations);
});
