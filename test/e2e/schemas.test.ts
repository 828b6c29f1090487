import { beforeAll, expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import {
  answers,
  boolean,
  crud,
  integer,
  list,
  map,
  number,
  object,
  openapi,
  ref,
  string,
  takes,
  thing,
} from '../support/specs.ts';
import { blocks, imports, terraform } from '../support/terraform.ts';

const schemas = {
  Base: object({ name: string }, ['name']),
  Cat: object({ petType: string, lives: integer }, ['petType', 'lives']),
  Dog: object({ petType: string, breed: string }, ['petType']),
  Pet: {
    oneOf: [ref('Cat'), ref('Dog')],
    discriminator: {
      propertyName: 'petType',
      mapping: { cat: '#/components/schemas/Cat', dog: '#/components/schemas/Dog' },
    },
  },
  Email: object({ address: string }, ['address']),
  Phone: object({ digits: string }, ['digits']),
  Node: object({ label: string, children: list(ref('Node')) }),
};

/** The schema of `value`, how it is written, and what the API must receive. */
const CASES = {
  all_of: [
    { allOf: [ref('Base'), object({ maxSize: integer })] },
    '{ name = "a", max_size = 2 }',
    { name: 'a', maxSize: 2 },
  ],
  discriminated: [ref('Pet'), '{ cat = { lives = 9 } }', { petType: 'cat', lives: 9 }],
  discriminated_items: [
    list(ref('Pet')),
    '[{ dog = { breed = "b" } }, { cat = { lives = 1 } }]',
    [
      { petType: 'dog', breed: 'b' },
      { petType: 'cat', lives: 1 },
    ],
  ],
  one_of: [{ oneOf: [ref('Email'), ref('Phone')] }, '{ phone = { digits = "1" } }', { digits: '1' }],
  any_of: [
    { anyOf: [ref('Email'), ref('Phone')] },
    '{ email = { address = "a" }, phone = { digits = "1" } }',
    { address: 'a', digits: '1' },
  ],
  text_or_object: [{ oneOf: [string, ref('Email')] }, '{ string = "plain" }', 'plain'],
  text_or_number: [{ oneOf: [string, integer] }, '7', 7],
  nullable_flag: [{ ...string, nullable: true }, '"a"', 'a'],
  nullable_type: [{ type: ['integer', 'null'] }, '1', 1],
  nullable_variant: [{ anyOf: [ref('Email'), { type: 'null' }] }, '{ address = "a" }', { address: 'a' }],
  untyped: [{ properties: { someTags: { items: { enum: ['a'] } } } }, '{ some_tags = ["a"] }', { someTags: ['a'] }],
  map_keys: [
    map(string),
    '{ camelCase = "1", "a.b/C" = "2", constructor = "3" }',
    { camelCase: '1', 'a.b/C': '2', constructor: '3' },
  ],
  map_of_objects: [
    map(object({ portNumber: integer, note: string })),
    '{ webApp = { port_number = 80 } }',
    { webApp: { portNumber: 80 } },
  ],
  lists_of_lists: [list(list(integer)), '[[1, 2], []]', [[1, 2], []]],
  free_form: [
    { type: 'object' },
    '{ camelCase = [1, "two", { deep = true }], none = null }',
    { camelCase: [1, 'two', { deep: true }], none: null },
  ],
  free_form_encoded: [{ type: 'object' }, 'jsonencode({ b = 1, a = [0.1] })', { a: [0.1], b: 1 }],
  free_form_in_list: [
    list(object({ data: { type: 'object' } })),
    '[{ data = jsonencode({ a = 1 }) }]',
    [{ data: { a: 1 } }],
  ],
  unique: [list(string, { uniqueItems: true }), '["b", "a"]', ['b', 'a']],
  recursive: [
    ref('Node'),
    '{ label = "1", children = [{ label = "2", children = [{ label = "3", children = jsonencode([{ label = "4" }]) }] }] }',
    { label: '1', children: [{ label: '2', children: [{ label: '3', children: [{ label: '4' }] }] }] },
  ],
  zero: [integer, '0', 0],
  off: [boolean, 'false', false],
  blank: [string, '""', ''],
  empty: [list(string), '[]', []],
};

const resources = Object.entries(CASES).map(([name, [schema]]) =>
  crud(`/${name}`, thing({ value: schema, unset: string })),
);
const spec = openapi(Object.assign({}, ...resources), { schemas, openapi: '3.1.0' });
const addresses = Object.keys(CASES).map((name) => [name, `demo_${name}.a`]);
let api;
let tf;

beforeAll(async () => {
  api = await startApi();
  tf = await terraform(spec, { api });
  await tf.apply(
    blocks(Object.fromEntries(addresses.map(([name, address]) => [address, `value = ${CASES[name][1]}`]))),
  );
});

test.each(Object.keys(CASES))('%s is sent as written, and what is unset is left out', (name) => {
  expect(api.bodies(`POST /${name}`)).toEqual([{ value: CASES[name][2] }]);
});

test('the next plan is empty', async () => expect(await tf.plan()).toEqual({}));

test('an import generates a configuration that plans no change', async () => {
  const imported = tf.fresh();
  expect(
    await imported.plan(
      imports(Object.fromEntries(addresses.map(([, address]) => [address, '1']))),
      '-generate-config-out=out.tf',
    ),
  ).toEqual({});
  expect(imported.read('out.tf')).toMatch(/lives\s+= 9/);
  await imported.apply();
  expect(await imported.plan()).toEqual({});
});

test('the configuration as written also plans no change after an import', async () => {
  const imported = tf.fresh();
  const resourcesOnly = tf.read('main.tf').slice(tf.header.length);
  const ids = Object.fromEntries(addresses.map(([, address]) => [address, '1']));
  expect(await imported.plan(`${resourcesOnly}\n${imports(ids)}`)).toEqual({});
});

test('an outside change shows in every one of them, and apply undoes it', async () => {
  const before = structuredClone(api.objects);
  const disturbed = (value) =>
    Array.isArray(value)
      ? value.length > 0
        ? value.slice(1)
        : ['added']
      : typeof value === 'object'
        ? Object.fromEntries(
            Object.entries(value).map(([key, child]) => [
              key,
              key === 'petType' || child === null ? child : disturbed(child),
            ]),
          )
        : typeof value === 'boolean'
          ? !value
          : value + 1;
  for (const held of api.objects.values()) held.value = disturbed(held.value);
  expect((await tf.apply()).actions).toEqual(Object.fromEntries(addresses.map(([, address]) => [address, 'update'])));
  expect(api.objects).toEqual(before);
});

test('a union takes exactly one variant, and switching sends only the new one', async () => {
  const other = tf.fresh();
  const { errors } = await other.tryPlan(
    blocks({
      'demo_discriminated.both': 'value = { cat = { lives = 1 }, dog = {} }',
      'demo_one_of.none': 'value = {}',
      'demo_unique.twice': 'value = ["a", "a"]',
    }),
  );
  expect(errors.sort()).toEqual([
    'Invalid choice of variant: Set exactly one of cat, dog in value.',
    'Invalid choice of variant: Set exactly one of email, phone in value.',
    'Invalid value: value must not hold the same item twice.',
  ]);
  await other.apply(blocks({ 'demo_discriminated.a': 'value = { cat = { lives = 1 } }' }));
  await other.apply(blocks({ 'demo_discriminated.a': 'value = { dog = {} }' }));
  expect(api.bodies('PUT /discriminated/2')).toEqual([{ value: { petType: 'dog' } }]);
  expect(await other.plan()).toEqual({});
});

test('a property may be an id in the request and an object in the response', async () => {
  const sent = takes(object({ site: integer, tags: list(string) }));
  const read = thing({
    site: object({ id: integer, name: string }),
    tags: list(object({ id: integer, name: string })),
  });
  const expanding = await startApi({
    view: (held) => ({
      ...held,
      site: { id: held.site, name: 'n' },
      tags: held.tags.map((name, id) => ({ id, name })),
    }),
  });
  const own = await terraform(openapi(crud('/things', read, { post: { ...sent, ...answers(read, 201) }, put: sent })), {
    api: expanding,
  });
  expect((await own.apply(blocks({ 'demo_things.a': 'site = 4; tags = ["red"]' }))).warnings).toEqual([]);
  expect(await own.plan()).toEqual({});
  expanding.objects.get('/things/1').site = 5;
  await own.apply();
  expect(expanding.bodies('PUT /things/1')).toEqual([{ site: 4, tags: ['red'] }]);
});

test('constraints are checked at plan time, at the attribute; descriptions and deprecations carry over', async () => {
  const properties = {
    colour: { ...string, enum: ['red'], description: 'Its colour.' },
    size: { ...integer, minimum: 1 },
    ratio: { ...number, maximum: 1, exclusiveMaximum: true },
    whole: integer,
    code: { ...string, maxLength: 2 },
    slug: { ...string, pattern: '^[a-z]+$' },
    ports: list(object({ port: { ...integer, maximum: 65535 } }), { minItems: 1 }),
    inner: object({ code: { ...string, minLength: 2 } }),
    old: { ...string, deprecated: true },
  };
  const own = await terraform(openapi(crud('/things', thing(properties))), { api });
  const written =
    'colour = "blue"; size = 0; ratio = 1; whole = 1.5; code = "abc"; slug = "A"; ports = [{ port = 70000 }]; inner = { code = "a" }';
  const { diagnostics } = await own.tryPlan(blocks({ 'demo_things.a': written }));
  expect(diagnostics.map(({ snippet, detail }) => `${snippet.code.split(' ')[0]}: ${detail}`).sort()).toEqual([
    'code: code must have at most 2 characters.',
    'colour: colour must be one of "red".',
    'inner: inner.code must have at least 2 characters.',
    'ports: ports[0].port must be at most 65535.',
    'ratio: ratio must be below 1.',
    'size: size must be at least 1.',
    'slug: slug must match ^[a-z]+$.',
    'whole: whole must be a whole number.',
  ]);
  // Terraform validates more than once in a plan.
  expect([...new Set((await own.tryPlan(blocks({ 'demo_things.a': 'old = "x"' }))).warnings)]).toEqual([
    expect.stringMatching(/old.*deprecated|deprecated.*old/is),
  ]);
  expect((await own.schema()).resource_schemas.demo_things.block.attributes).toMatchObject({
    colour: { description: 'Its colour.' },
    old: { deprecated: true },
  });
});

test('a pattern that backtracks without end is left to the API, in the spec and in a plan', async () => {
  const endless = `${'a'.repeat(60)}!`;
  const slug = { ...string, pattern: '^(a+)+$', example: endless };
  const own = await terraform(openapi(crud('/things', thing({ slug }))), { api: await startApi() });
  expect((await own.tryPlan(blocks({ 'demo_things.a': 'slug = "b"' }))).errors[0]).toContain('must match');
  expect(await own.plan(blocks({ 'demo_things.a': `slug = "${endless}"` }))).toEqual({ 'demo_things.a': 'create' });
});
