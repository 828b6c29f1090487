import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  crud,
  object,
  parameter,
  resourceOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const silent = (said) => ({ ...said, requestBody: undefined });
const own = thing({ name: string, created_at: string, private_key: string });

test.each([
  [{ summary: 'Creates a thing' }, 2, 'optional'],
  [{ summary: 'Generates a key pair' }, 1, 'computed'],
  [{ summary: 'Rolls the dice' }, 2, 'computed'],
  [{ summary: 'Creates an empty thing' }, 2, 'computed'],
  [{ operationId: 'createThing' }, 2, 'computed'],
])('a create with no body and %j, in edition %i', async (said, edition, mode) => {
  const resource = await resourceOf(crud('/things', own, { post: silent(said), put: false }), { edition });
  expect(['name', 'created_at', 'private_key'].map((name) => attributeOf(resource, name).mode)).toEqual([
    mode,
    'computed',
    'computed',
  ]);
});

test('its id is enough where the spec has left out most bodies', async () => {
  const paths = crud('/things', own, {
    post: silent({ operationId: 'things_create' }),
    put: silent({ operationId: 'things_update' }),
  });
  const { create, update } = (await resourceOf(paths, { edition: 2 })).operations;
  expect([create.body.encoding, update.body.encoding]).toEqual(['json', 'json']);
});

test.each([
  ['Sets the value of the property', 'body'],
  ['Add a tag', undefined],
])('a PUT that creates and says "%s"', async (summary, name) => {
  const paths = crud('/things', undefined, {
    id: 'key',
    post: false,
    get: answers(),
    put: silent({ summary, ...answers() }),
  });
  expect(attributeOf(await resourceOf(paths, { edition: 2 }), 'body')?.name).toBe(name);
});

test.each([
  ['needs something', ['title'], undefined],
  ['may fill an empty thing', undefined, 'update'],
])('a create with no body, beside an update that %s', async (_, required, only) => {
  const paths = crud('/things', thing({ title: string }), {
    post: silent({ summary: 'Create a thing' }),
    put: takes(object({ title: string }, required)),
  });
  expect(attributeOf(await resourceOf(paths, { edition: 2 }), 'title').only).toBe(only);
});

test("it is wrapped as the spec's other bodies are", async () => {
  const paths = {
    ...crud('/things', object({ Thing: own }), { post: silent({ summary: 'Create a thing' }), put: false }),
    ...crud('/others', object({ Other: thing() })),
  };
  expect((await resourceOf(paths, { edition: 2 })).operations.create.body.envelope).toEqual(['Thing']);
});

test.each([
  ['expand', 'Creates a thing.', true, undefined],
  ['copyFrom', 'Creates a thing from the body.', true, ['copy_from']],
  ['copyFrom', 'Creates a thing.', false, ['copy_from']],
  ['name', 'Creates a thing from the body.', false, ['name']],
])('a create with only ?%s that says "%s"', async (name, description, hasBody, offered) => {
  const post = silent({ description, parameters: [parameter(name, 'query')] });
  const { create } = (await resourceOf(crud('/things', own, { post, put: false }), { edition: 2 })).operations;
  expect([create.body !== undefined, create.parameters?.map(({ attribute }) => attribute)]).toEqual([hasBody, offered]);
});

test.each([
  [thing({ status: string }), 'optional'],
  [object({ id: string, name: string, status: string }), 'computed'],
])("a status is the user's where the spec marks what is not: %#", async (schema, mode) => {
  const paths = crud('/things', schema, { post: silent({ summary: 'Create a thing' }), put: false });
  expect(attributeOf(await resourceOf(paths, { edition: 2 }), 'status').mode).toBe(mode);
});
