import { beforeAll, describe, expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import {
  answers,
  content,
  crud,
  integer,
  object,
  openapi,
  readOnly,
  string,
  takes,
  thing,
  x,
} from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const VENDOR = 'application/vnd.acme.thing';
const FORM = 'application/x-www-form-urlencoded';
const named = thing();

describe('operations', () => {
  const spec = openapi({
    ...crud('/plain', named, { patch: true, itemPost: true }),
    ...crud('/patched', thing({ name: string, size: integer }), { put: false, patch: true, itemPost: true }),
    ...crud('/posted', named, { put: false, itemPost: true }),
    ...crud('/fixed', named, { put: false }),
    ...crud('/chosen', object({ name: string }), { post: false, id: 'key' }),
    ...crud('/ranges', named, {
      post: answers(named, '2XX'),
      get: answers(named, 'default'),
      put: answers(undefined, 204),
      delete: answers(undefined, 202),
    }),
    ...crud('/cached', named, { post: answers(named, 200), get: answers(named, 203), delete: answers(named, 200) }),
    ...crud('/vendor', named, {
      post: takes(named, VENDOR),
      put: takes(named, VENDOR),
      get: answers(undefined, 200, content(named, VENDOR)),
    }),
    ...crud('/forms', named, { post: takes(named, FORM), put: takes(named, FORM) }),
    ...crud('/readable', named, { post: false, put: false, delete: false }),
    ...crud('/unreadable', named, { get: false, list: false }),
    '/slashed/': { post: { ...takes(named), ...answers(named, 201) } },
    '/slashed/{a}/': { get: answers(named) },
    '/slashed/{b}': { put: { ...takes(named), ...answers(named) }, delete: answers(undefined, 204) },
  });
  const types = ['plain', 'patched', 'posted', 'fixed', 'chosen', 'ranges', 'cached', 'vendor', 'forms', 'slashed'];
  const extra = { chosen: '; key = "mine"', patched: '; size = 1' };
  const all = (name) =>
    blocks(Object.fromEntries(types.map((type) => [`demo_${type}.a`, `name = "${name}"${extra[type] ?? ''}`])));
  let api;
  let schema;
  let plans;
  const writes = (type) => api.writes().filter((line) => line.includes(` /${type}`));

  beforeAll(async () => {
    api = await startApi();
    api.on(/^P\w+ \/forms/, (request, next) =>
      next({ ...request, body: Object.fromEntries(new URLSearchParams(request.text)) }),
    );
    api.on('GET /cached/*', async (_, next) => ((reply) => ({ status: 203, ...reply }))(await next()));
    api.on('PUT /ranges/*', async (_, next) => (await next()) && { status: 204 });
    api.on('DELETE /ranges/*', async (_, next) => (await next()) && { status: 202 });
    const tf = await terraform(spec, { api });
    schema = await tf.schema();
    await tf.apply(all('a b'));
    plans = [await tf.plan()];
    await tf.apply(all('c'));
    plans.push(await tf.plan());
    await tf.destroy();
  });

  test('each plan after an apply is empty, and destroy leaves nothing', () => {
    expect(plans).toEqual([{}, {}]);
    expect([...api.objects.keys()]).toEqual([]);
  });

  test.each([
    ['update prefers PUT', 'plain', ['POST /plain', 'PUT /plain/1', 'DELETE /plain/1']],
    ['then PATCH', 'patched', ['POST /patched', 'PATCH /patched/1', 'DELETE /patched/1']],
    ['then POST on the item', 'posted', ['POST /posted', 'POST /posted/1', 'DELETE /posted/1']],
    [
      'without an update, a change replaces',
      'fixed',
      ['POST /fixed', 'DELETE /fixed/1', 'POST /fixed', 'DELETE /fixed/2'],
    ],
    ['create falls back to PUT on the item', 'chosen', ['PUT /chosen/mine', 'PUT /chosen/mine', 'DELETE /chosen/mine']],
    ['2XX, a lone default, 204 and 202 are successes', 'ranges', ['POST /ranges', 'PUT /ranges/1', 'DELETE /ranges/1']],
    ['so are 200 and 203', 'cached', ['POST /cached', 'PUT /cached/1', 'DELETE /cached/1']],
    [
      'parameter names and trailing slashes do not part a group',
      'slashed',
      ['POST /slashed/', 'PUT /slashed/1', 'DELETE /slashed/1'],
    ],
  ])('%s', (_, type, wanted) => expect(writes(type)).toEqual(wanted));

  test('PUT sends the object, and PATCH only the change', () => {
    expect(api.bodies('PUT /plain/1')).toEqual([{ name: 'c' }]);
    expect(api.bodies('PATCH /patched/1')).toEqual([{ name: 'c' }]);
  });

  test('each write is read back', () => {
    expect(
      api
        .received(/ \/plain/)
        .map(({ method }) => method)
        .join(' '),
    ).toMatch(/^POST GET .*PUT GET /);
  });

  test('a vendor media type is JSON', () => {
    expect(api.received('POST /vendor')[0]).toMatchObject({
      headers: { 'content-type': VENDOR },
      body: { name: 'a b' },
    });
    expect(api.received('GET /vendor/1')[0].headers.accept).toBe(VENDOR);
  });

  test('a form is sent as one', () => {
    expect(api.received('POST /forms')[0]).toMatchObject({ headers: { 'content-type': FORM }, text: 'name=a+b' });
  });

  test('without create there are only data sources, and without read nothing', () => {
    expect(Object.keys(schema.resource_schemas).sort()).toEqual(types.map((type) => `demo_${type}`).sort());
    expect(Object.keys(schema.data_source_schemas).filter((name) => name.includes('readable'))).toEqual([
      'demo_readable',
      'demo_readable_instance',
      'demo_readable_list',
    ]);
  });
});

test('without a delete, destroy says that the object stays and how to forget it', async () => {
  const api = await startApi();
  const tf = await terraform(openapi(crud('/things', named, { delete: false })), { api });
  await tf.apply(blocks({ 'demo_things.a': 'name = "a"' }));
  expect((await tf.tryApply('')).errors).toEqual([expect.stringMatching(/object stays.*terraform state rm/)]);
  expect(tf.state('demo_things.a').id).toBe('1');
  await tf.apply('removed {\n from = demo_things.a\n lifecycle { destroy = false }\n}');
  expect(api.writes()).toEqual(['POST /things']);
});

test('the identifier is the marked property, else the parameter, else id, else a clear candidate', async () => {
  const answer = {
    id: 'by-id',
    code: 'by-mark',
    slug: 'by-parameter',
    uuid: 'by-uuid',
    widget_id: 'by-thing',
    name: 'by-name',
  };
  const having = (...keys) => Object.fromEntries(keys.map((key) => [key, readOnly()]));
  const spec = openapi({
    ...crud('/marked', object({ ...having('id', 'slug'), code: { ...readOnly(), ...x({ id: true }) } }), {
      id: 'slug',
    }),
    ...crud('/params', object(having('id', 'slug')), { id: 'slug' }),
    ...crud('/ids', object(having('id', 'uuid')), { id: 'ref' }),
    ...crud('/uuids', object(having('uuid', 'name'))),
    ...crud('/widgets', object(having('widget_id', 'name'))),
    ...crud('/names', object(having('name'))),
    ...crud('/numbers', object({ id: readOnly(integer) })),
  });
  const wanted = {
    marked: 'by-mark',
    params: 'by-parameter',
    ids: 'by-id',
    uuids: 'by-uuid',
    widgets: 'by-thing',
    names: 'by-name',
    numbers: '5350200',
  };
  const api = await startApi();
  api.on(/./, { body: answer });
  api.on(/numbers/, { body: { id: 5350200 } });
  const tf = await terraform(spec, { api });
  await tf.apply(blocks(Object.fromEntries(Object.keys(wanted).map((type) => [`demo_${type}.a`, '']))));
  for (const [type, id] of Object.entries(wanted)) {
    expect(tf.state(`demo_${type}.a`).id).toBe(id);
    expect(api.received(`GET /${type}/*`).map(({ path }) => path)).toEqual([`/${type}/${id}`]);
  }
});

test('inputs come from the create request, and the rest is computed', async () => {
  const renamed = (name) => ({ ...string, ...x({ 'field-name': name }) });
  const create = object(
    { name: string, zone: string, stamp: readOnly(), label: { ...renamed('from_request'), ...x({ sensitive: true }) } },
    ['name', 'stamp'],
  );
  const update = object({ name: string, late: string, label: string });
  const read = object({
    id: string,
    name: string,
    zone: string,
    late: string,
    stamp: string,
    unmarked: string,
    label: renamed('from_response'),
  });
  const spec = openapi({
    ...crud('/things', read, { post: takes(create), put: takes(update) }),
    ...crud('/tokens', object({ id: string, unmarked: string }), { post: { requestBody: undefined }, put: false }),
  });
  const api = await startApi({ store: (held) => ({ zone: 'a', ...held, stamp: 'now', unmarked: 'filled' }) });
  const tf = await terraform(spec, { api });
  const { demo_things: things, demo_tokens: tokens } = (await tf.schema()).resource_schemas;
  const modes = ({ block }) =>
    Object.fromEntries(
      Object.entries(block.attributes).map(([name, { required, optional }]) => [
        name,
        required ? 'required' : optional ? 'optional' : 'computed',
      ]),
    );
  expect(modes(things)).toMatchObject({
    name: 'required',
    zone: 'optional',
    late: 'optional',
    stamp: 'computed',
    unmarked: 'computed',
    from_response: 'optional',
  });
  expect(things.block.attributes.from_response.sensitive).toBe(true);
  expect(modes(tokens)).toEqual({ id: 'computed', unmarked: 'computed' });

  const configuration = (zone) =>
    blocks({ 'demo_things.a': `name = "a"; zone = "${zone}"; late = "l"; from_response = "r"`, 'demo_tokens.a': '' });
  await tf.apply(configuration('a'));
  expect(api.bodies('POST /things')).toEqual([{ name: 'a', zone: 'a', label: 'r' }]);
  expect(api.bodies('PUT /things/1')).toEqual([{ name: 'a', late: 'l', label: 'r' }]);
  expect(api.received('POST /tokens')[0].text).toBe('');
  expect(tf.state('demo_things.a')).toMatchObject({ stamp: 'now', unmarked: 'filled', late: 'l' });
  expect(await tf.plan(configuration('b'))).toEqual({ 'demo_things.a': 'replace' });
});

test('data sources look one object up, find exactly one, or list all matches', async () => {
  const api = await startApi();
  for (const [id, name, size] of [
    ['1', 'a', 1],
    ['2', 'b', 1],
    ['3', 'c', 2],
  ])
    api.objects.set(`/things/${id}`, { id, name, size });
  const tf = await terraform(openapi(crud('/things', thing({ name: string, size: integer }))), { api });
  const filter = (name, ...values) => `filter {; name = "${name}"; values = ${JSON.stringify(values)}; }; `;
  await tf.apply(
    blocks({
      'data.demo_things_instance.a': 'id = "2"',
      'data.demo_things.a': filter('size', '1') + filter('name', 'b', 'c'),
      'data.demo_things_list.a': filter('size', '1'),
    }),
  );
  expect(api.requests.map(({ path }) => path).sort()).toEqual(['/things', '/things/2']);
  expect(tf.state('data.demo_things_instance.a')).toEqual({ id: '2', name: 'b', size: 1 });
  expect(tf.state('data.demo_things.a')).toMatchObject({ id: '2', name: 'b' });
  expect(tf.state('data.demo_things_list.a').items.map(({ name }) => name)).toEqual(['a', 'b']);

  const { errors } = await tf.tryPlan(
    blocks({
      'data.demo_things.many': filter('size', '1'),
      'data.demo_things.none': filter('name', 'z'),
      'data.demo_things_instance.none': 'id = "9"',
    }),
  );
  expect(errors.map((text) => text.split(':')[0]).sort()).toEqual([
    'More than one object matches',
    'No object matches',
    'The object does not exist',
  ]);
  expect((await tf.tryPlan(blocks({ 'data.demo_things.a': filter('colour', 'red') }))).errors).toEqual([
    expect.stringContaining('must be one of "id", "name", "size"'),
  ]);
});
