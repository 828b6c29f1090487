import { beforeAll, describe, expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import {
  boolean,
  crud,
  integer,
  list,
  map,
  number,
  object,
  openapi,
  readOnly,
  string,
  thing,
} from '../support/specs.ts';
import { blocks, imports, terraform } from '../support/terraform.ts';

describe('an API with habits that its spec does not mention', () => {
  const rules = list(object({ port: integer, action: string }));
  /** The schema of `value`, how it is written, what the API makes of it, and a real change to it. */
  const HABITS = {
    empty_as_null: [list(string), '[]', () => null, ['a']],
    zero_as_null: [integer, '0', () => null, 1],
    false_left_out: [boolean, 'false', () => undefined, true],
    lower_case: [string, '"MiXed"', (value) => value.toLowerCase(), 'other'],
    time_zone: [
      string,
      '"2030-01-01T02:00:00+02:00"',
      (value) => new Date(value).toISOString(),
      '2031-01-01T00:00:00.000Z',
    ],
    number_as_text: [number, '1.5', String, '2.5'],
    sorted: [list(string), '["b", "c", "a"]', (value) => value.toSorted(), ['a', 'b']],
    nested_defaults: [
      rules,
      '[{ port = 2 }, { port = 1 }]',
      (value) => value.map((rule) => ({ action: 'allow', ...rule })).reverse(),
      [
        { port: 3, action: 'allow' },
        { port: 2, action: 'allow' },
      ],
    ],
    extra_items: [list(string), '["a"]', (value) => [...value, 'system'], ['a', 'system', 'intruder']],
    extra_keys: [map(string), '{ a = "1" }', (value) => ({ ...value, system: 'x' }), { a: '2', system: 'x' }],
    free_form_defaults: [
      { type: 'object' },
      '{ a = { b = 1 } }',
      (value) => ({ a: { ...value.a, c: 2 } }),
      { a: { b: 5, c: 2 } },
    ],
    masked: [string, '"visible"', () => '********', 'leaked'],
    never_returned: [
      object({ name: string, token: string }),
      '{ name = "n", token = "t" }',
      ({ name }) => ({ name }),
      { name: 'm' },
    ],
    substituted: [string, '"ksk"', () => 'csk', 'zsk'],
  };
  const names = Object.keys(HABITS);
  const all = (note) =>
    blocks(Object.fromEntries(names.map((name) => [`demo_${name}.a`, `note = "${note}"; value = ${HABITS[name][1]}`])));
  let api;
  let tf;
  let created;

  beforeAll(async () => {
    let writes = 0;
    api = await startApi({
      store: (held, path) => ({
        blank: '',
        inner: {},
        ...held,
        stamp: String(++writes),
        value: HABITS[path.split('/')[1]][2](held.value),
      }),
    });
    const resources = names.map((name) =>
      crud(
        `/${name}`,
        thing({ value: HABITS[name][0], note: string, blank: string, stamp: string, inner: object({ a: string }) }),
      ),
    );
    tf = await terraform(openapi(Object.assign({}, ...resources)), { api });
    created = await tf.apply(all('first'));
  });

  test('only a material difference is warned of', () => {
    expect(created.diagnostics.map(({ address, summary }) => `${address}: ${summary}`)).toEqual([
      'demo_substituted.a: The API stored a different value',
    ]);
  });

  test('the next plan is empty', async () => expect(await tf.plan()).toEqual({}));

  test('so is the plan after an update, which warns at that argument for as long as the difference lasts', async () => {
    await tf.apply(all('second'));
    const { actions, diagnostics } = await tf.tryPlan();
    expect(actions).toEqual({});
    expect(diagnostics).toMatchObject([
      { address: 'demo_substituted.a', summary: 'value is not as configured', snippet: { code: 'value = "ksk"' } },
    ]);
  });

  test('a real outside change always shows, and one apply settles it', async () => {
    for (const name of names) api.objects.get(`/${name}/1`).value = HABITS[name][3];
    expect((await tf.apply()).actions).toEqual(Object.fromEntries(names.map((name) => [`demo_${name}.a`, 'update'])));
    expect(await tf.plan()).toEqual({});
  });
});

test('removing an argument resets it, and an update leaves alone what was never set', async () => {
  const schema = thing({
    name: string,
    plain: string,
    tier: { ...string, default: 'basic' },
    optional: { ...string, nullable: true },
    theirs: string,
    inner: object({ mine: string, theirs: string }),
  });
  const api = await startApi();
  api.on('PATCH /patched/*', (request, next) =>
    request.body.plain === null ? { status: 400, body: { plain: ['may not be null'] } } : next(),
  );
  const tf = await terraform(
    openapi({ ...crud('/whole', schema), ...crud('/patched', schema, { put: false, patch: true }) }),
    { api },
  );
  const both = (body) => blocks({ 'demo_whole.a': body, 'demo_patched.a': body });
  await tf.apply(both('name = "a"; plain = "p"; tier = "gold"; optional = "o"; inner = { mine = "m" }'));
  for (const held of api.objects.values())
    Object.assign(held, { theirs: 'set elsewhere', inner: { mine: 'm', theirs: 'too' } });
  expect(await tf.plan()).toEqual({});
  expect((await tf.apply(both('name = "a"; inner = {}'))).warnings).toEqual([]);
  const rest = { id: '1', name: 'a', tier: 'basic', optional: null, theirs: 'set elsewhere', inner: { theirs: 'too' } };
  expect(Object.fromEntries(api.objects)).toEqual({ '/whole/1': rest, '/patched/1': { ...rest, plain: '' } });
  expect(await tf.plan()).toEqual({});
});

test('an id that an update really changes is followed', async () => {
  const api = await startApi();
  const rename = (path, idOf) => {
    api.on(`POST ${path}`, (request, next) => next({ ...request, body: { ...request.body, id: idOf(request.body) } }));
    api.on(
      `PUT ${path}/*`,
      (request, next) =>
        api.objects.delete(request.path) &&
        next({ ...request, method: 'POST', path, body: { ...request.body, id: idOf(request.body) } }),
    );
  };
  rename('/keys', ({ name }) => `${name}.`);
  rename('/versions', ({ name }) => name.length);
  const tf = await terraform(openapi({ ...crud('/keys'), ...crud('/versions') }), { api });
  const both = (name) => blocks({ 'demo_keys.a': `name = "${name}"`, 'demo_versions.a': `name = "${name}"` });
  await tf.apply(both('old'));
  expect((await tf.apply(both('newer'))).diagnostics).toMatchObject([
    { address: 'demo_versions.a', summary: 'The update gave the object a new id' },
  ]);
  expect(tf.state('demo_keys.a').id).toBe('newer.');
  expect((await tf.apply()).actions).toEqual({});
  expect(tf.state('demo_versions.a').id).toBe('5');
  await tf.destroy();
  expect(api.objects.size).toBe(0);
});

test('numbers are exact at any size', async () => {
  const numbers =
    '"big":9007199254740993,"free":{"n":123456789012345678901234567890},"huge":-100000000000000000000001,"ratio":0.1,"tiny":0.000000000000000000012345678901234567';
  const api = await startApi();
  api.on(/./, { text: `{${numbers},"id":18446744073709551615}` });
  const tf = await terraform(
    openapi(
      crud(
        '/things',
        object({
          id: readOnly(integer),
          big: integer,
          huge: integer,
          ratio: number,
          tiny: number,
          free: { type: 'object' },
        }),
      ),
    ),
    { api },
  );
  const written =
    'big = 9007199254740993; huge = -100000000000000000000001; ratio = 0.1; tiny = 1.2345678901234567e-20; free = { n = 123456789012345678901234567890 }';
  expect((await tf.apply(blocks({ 'demo_things.a': written }))).warnings).toEqual([]);
  expect(api.requests.slice(0, 2)).toMatchObject([{ text: `{${numbers}}` }, { path: '/things/18446744073709551615' }]);
  expect(await tf.plan()).toEqual({});
  api.on(/./, { text: `{${numbers.replace('993', '992')},"id":18446744073709551615}` });
  expect(await tf.plan()).toEqual({ 'demo_things.a': 'update' });
});

test('any character is safe in an id, in the URL and in an import id', async () => {
  const ids = ['a/b', 'a b?c#d', '100%', 'a%2Fb', '..', 'é😀', 'e\u0301', '$&+'];
  const api = await startApi();
  api.on(/./, (request, next) => {
    const id = request.method === 'POST' ? ids[request.body.name] : undefined;
    return next({
      ...request,
      path: request.path.replaceAll('%2E', '.'),
      body: request.body && { ...request.body, id },
    });
  });
  const tf = await terraform(openapi(crud('/groups/{group}/things')), { api });
  const resources = blocks(
    Object.fromEntries(ids.map((_, index) => [`demo_things.n${index}`, `group = "x/y%"; name = "${index}"`])),
  );
  await tf.apply(resources);
  expect(
    api
      .received(/^GET/)
      .map(({ path }) => path)
      .sort(),
  ).toEqual(
    ['a%2Fb', 'a%20b%3Fc%23d', '100%25', 'a%252Fb', '%2E%2E', '%C3%A9%F0%9F%98%80', 'e%CC%81', '%24%26%2B']
      .map((id) => `/groups/x%2Fy%25/things/${id}`)
      .sort(),
  );
  expect(await tf.plan()).toEqual({});
  // Terraform turns an import id into NFC, so one that is not is written percent-encoded.
  const importIds = Object.fromEntries(
    ids.map((id, index) => [
      `demo_things.n${index}`,
      `x%2Fy%25/${id === id.normalize() ? id : encodeURIComponent(id)}`,
    ]),
  );
  expect(await tf.fresh().plan(`${resources}\n${imports(importIds)}`)).toEqual({});
  await tf.destroy();
  expect(api.objects.size).toBe(0);
});

test('terraform import, then the configuration with its secret, converges without replacing the object', async () => {
  const api = await startApi({ view: ({ seed: _, ...held }) => held });
  api.objects.set('/things/7', { id: '7', name: 'a', size: 2 });
  const read = { name: string, size: integer };
  const spec = openapi(
    crud('/things', thing(read), {
      post: { requestBody: crud('/', thing({ ...read, seed: string }, ['seed']))['/'].post.requestBody },
    }),
  );
  const tf = await terraform(spec, { api });
  expect((await tf.write(blocks({ 'demo_things.a': 'name = "a"' })).run(['import', 'demo_things.a', '7'])).stderr).toBe(
    '',
  );
  expect(await tf.plan()).toEqual({});
  expect((await tf.apply(blocks({ 'demo_things.a': 'name = "a"; seed = "s"' }))).actions).toEqual({
    'demo_things.a': 'update',
  });
  expect(api.writes()).toEqual([]);
  expect(await tf.plan(blocks({ 'demo_things.a': 'name = "a"; seed = "t"' }))).toEqual({ 'demo_things.a': 'replace' });
  expect((await tf.fresh().tryPlan(blocks({ 'demo_things.a': '' }))).errors).toEqual([
    expect.stringContaining('seed is required to create'),
  ]);
});
