import { expect, test } from 'vitest';
import {
  attributeOf,
  compileClean,
  crud,
  inVersion,
  object,
  openapi,
  resourceOf,
  string,
  takes,
} from '../../support/specs.ts';

const sent = takes(object({ name: string, note: string }));
const shown = (media) => ({ responses: { 200: { description: 'ok', content: { 'application/json': media } } } });
const pathsWith = (get) => crud('/things', undefined, { list: false, post: { ...sent, ...get }, put: sent, get });
const example = { data: { thing_id: 7, name: 'a' }, success: true };

test.each([
  ['an example', { example }],
  ['a named example', { examples: { usual: { value: example } } }],
  ['an example as text', { example: JSON.stringify(example) }],
  ['an example of a bare schema', { schema: { type: 'object', example } }],
])('the object and its id are found in %s, from edition 2 on', async (_, media) => {
  const found = async (edition) => {
    const { operations, identifier } = await resourceOf(pathsWith(shown(media)), { edition });
    return [operations.read.envelope, identifier.path];
  };
  expect([await found(2), await found(1)]).toEqual([
    [['data'], ['thing_id']],
    [undefined, ['name']],
  ]);
});

test("and in Swagger 2's examples", async () => {
  const spec = inVersion('2.0', openapi(pathsWith(shown({}))));
  spec.paths['/things/{id}'].get.responses[200].examples = { 'application/json': example };
  const { model, cards } = await compileClean(spec, { edition: 2 });
  expect(model.resources[0].operations.read.envelope).toEqual(['data']);
  expect(cards[0].inferences.map(({ claim }) => claim)).toContain('GET /things/{id} answers as its example');
});

test.each([
  ['a whole number, which may not always be one', 1, { kind: 'number' }],
  ['null', null, { kind: 'dynamic' }],
  ['values that disagree', [1, 'a'], { kind: 'dynamic', shape: 'array' }],
  ['a map', { 'example.com': 1 }, { kind: 'dynamic' }],
  ['items that each have a part', [{ a: 1 }, { b: true }], { element: { attributes: [{ name: 'a' }, { name: 'b' }] } }],
])('the type of %s', async (_, value, wanted) => {
  const resource = await resourceOf(pathsWith(shown({ example: { id: 1, name: 'a', value } })), { edition: 2 });
  const { type } = attributeOf(resource, 'value');
  expect(type).toMatchObject(wanted);
  expect(type.integer).toBeUndefined();
});

test('an argument that the example lacks may still be returned, and its values go nowhere', async () => {
  const resource = await resourceOf(pathsWith(shown({ example: { id: 1, token: 'live-123' } })), { edition: 2 });
  expect(attributeOf(resource, 'note').unreturned).toBeUndefined();
  expect(attributeOf(resource, 'token').sensitive).toBe(true);
  expect(JSON.stringify(resource)).not.toContain('live-123');
});

test.each([
  ['a URL with a password', 'postgres://u:pw@db/x', true],
  ['a list of private keys', ['-----BEGIN PRIVATE KEY-----'], true],
  ['a map with a password in it', { 'a.b': 1, password: 'x' }, true],
  ['a plain URL', 'https://example.com', undefined],
])('%s is hidden as its example suggests', async (_, value, sensitive) => {
  const resource = await resourceOf(pathsWith(shown({ example: { id: 1, name: 'a', conn: value } })), { edition: 2 });
  expect(attributeOf(resource, 'conn').sensitive).toBe(sensitive);
});

test('arguments that the example has deeper down are read from there', async () => {
  const deeper = { id: 1, meta: {}, document: { name: 'a', note: 'b' } };
  const resource = await resourceOf(pathsWith(shown({ example: deeper })), { edition: 2 });
  expect(attributeOf(resource, 'note').readFrom).toEqual(['document', 'note']);
});

test('a schema comes before an example', async () => {
  const media = { schema: object({ id: string, name: string }), example };
  expect((await resourceOf(pathsWith(shown(media)), { edition: 2 })).operations.read.envelope).toBeUndefined();
});
