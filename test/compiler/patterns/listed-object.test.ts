import { expect, test } from 'vitest';
import {
  answers,
  compileClean,
  crud,
  list,
  object,
  openapi,
  parameter,
  readOnly,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const modelOf = async (paths, config) => (await compileClean(openapi({ ...crud('/others'), ...paths }), config)).model;
const listed = (changes, schema = thing()) => crud('/things', schema, { get: false, ...changes });

test.each([
  ['an id', listed(), ['id']],
  ["the thing's id", listed({ id: 'thing_id' }), ['id']],
  ['a name', listed({ id: 'name' }), ['name']],
  ["another thing's id, which the list may not hold", listed({ id: 'user_id' }), undefined],
  ['a name that the list lacks', listed({ id: 'login' }), undefined],
  ['a property that is named like the thing', listed({ id: 'thing' }, thing({ thing: string })), undefined],
  ['a create of many', listed({ post: takes(object({ names: list(string) })) }), undefined],
  ['a list of only some', listed({ list: { parameters: [parameter('day', 'query', { required: true })] } }), undefined],
  ['the id before the thing', listed({ id: 'id_thing' }), ['id']],
  ["the thing's name for its id", listed({ id: 'thing' }), ['id']],
  ['a list of one to create', listed({ post: takes(object({ things: list(thing()) })) }), ['id']],
  ["an entity's id", listed({ id: 'thing_id' }, object({ entity_id: readOnly(), name: string })), ['entity_id']],
  ['a list that is not described', listed({ list: answers() }), ['id']],
  [
    'a create that sets them all',
    listed({ put: false, post: { summary: 'Replace things', ...takes(list(thing())) } }),
    undefined,
  ],
  ['no delete', listed({ delete: false }), undefined],
])('read through the list, with %s', async (_, paths, path) => {
  const found = (await modelOf(paths)).resources.find(({ name }) => name === 'things');
  expect(found && [found.operations.read.path, found.identifier.path]).toEqual(path && ['/things', path]);
});

test('such a resource renames no other type and no argument', async () => {
  const rest = {
    ...crud('/things/{id}/parts', thing(), { id: 'part' }),
    ...crud('/things_instance', thing(), { post: false, put: false }),
  };
  const [without, beside] = [
    await modelOf({ ...listed({ delete: false }), ...rest }),
    await modelOf({ ...listed(), ...rest }),
  ];
  expect(beside.resources.map(({ name }) => name)).toContain('things');
  expect(beside.resources.filter(({ name }) => name !== 'things')).toEqual(without.resources);
  expect(beside.dataSources).toMatchObject(without.dataSources.map(({ name, kind, read }) => ({ name, kind, read })));
});

function onePath(name, { chosen = false, gives = (schema) => schema } = {}) {
  const schema = object({ [name]: chosen ? string : readOnly(), note: string }, chosen ? [name] : undefined);
  const query = { parameters: [parameter(name, 'query', { required: true })] };
  return {
    '/things': {
      post: {
        ...takes(object({ note: string, ...(chosen && { [name]: string }) }, schema.required)),
        ...answers(schema),
      },
      get: { ...(gives(schema) === schema && query), ...answers(gives(schema)) },
      put: { ...query, ...takes(schema), ...answers(schema) },
      delete: { ...query, ...answers() },
    },
  };
}

test.each([
  ['`id`', onePath('id'), 1, ['id']],
  ['another name', onePath('thing_id'), 2, ['thing_id']],
  ['another name, where a singleton was published', onePath('thing_id'), 1, undefined],
  ['an id that the user gives', onePath('thing_id', { chosen: true }), 2, undefined],
  ['a list for a read', onePath('id', { gives: list }), 1, ['id']],
])('an id in the query: %s', async (_, paths, edition, path) => {
  const { identifier, operations } = (await modelOf(paths, { edition })).resources.find(
    ({ name }) => name === 'things',
  );
  expect(identifier?.path).toEqual(path);
  if (path)
    expect([operations.update, operations.delete]).toMatchObject(Array(2).fill({ parameters: [{ attribute: 'id' }] }));
});

test('an object that only its parent shows is searched for there, and the answer to its create is not believed', async () => {
  const part = thing();
  const parent = thing({ name: string, parts: readOnly(list(part)) });
  const paths = {
    ...crud('/things', parent),
    '/things/{id}/parts': { post: { ...takes(part), ...answers(thing({ parts: list(part), a: string, b: string })) } },
    '/things/{id}/parts/{part_id}': { delete: answers() },
  };
  const { operations, identifier, steps } = (await modelOf(paths)).resources.find(
    ({ name }) => name === 'things_parts',
  );
  expect(operations.read).toMatchObject({ path: '/things/{id}', envelope: ['parts'], inParent: true });
  expect(identifier).toEqual({ path: ['id'], guessed: true });
  expect(steps.create[0].search.path).toBe('/things/{id}');
});

test.each([
  [2, '/tokens', { path: ['secret'], isSecret: true }],
  [1, '/tokens/{name}', { path: ['name'] }],
])('a GET by name beside a delete by secret, in edition %i', async (edition, path, identifier) => {
  const token = object({ name: string, secret: readOnly() });
  const paths = {
    '/tokens': { get: answers(list(token)), post: { ...takes(token), ...answers(token) } },
    '/tokens/{name}': { get: answers(object({ tokens: list(token) })) },
    '/tokens/{token}': { delete: { description: "The `token` parameter is the token's `secret`.", ...answers() } },
  };
  const found = (await modelOf(paths, { edition })).resources.find(({ name }) => name === 'tokens');
  expect(found).toMatchObject({ operations: { read: { path } }, identifier });
});
