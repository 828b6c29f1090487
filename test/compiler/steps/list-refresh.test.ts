import { expect, test } from 'vitest';
import {
  answers,
  compile,
  compileClean,
  crud,
  integer,
  list,
  object,
  openapi,
  parameter,
  readOnly,
  resourceOf,
  string,
  thing,
} from '../../support/specs.ts';

const OWN = thing(
  {
    name: string,
    note: string,
    version: readOnly(),
    updated_at: readOnly(),
    owner_id: readOnly(),
    created_at: readOnly(),
  },
  ['name'],
);
const listOf = (properties, parameters) => ({
  list: { ...answers(object({ data: list(object(properties)) })), parameters },
});
const NEEDED = { id: string, name: string };
const region = [parameter('region', 'query', { required: true })];

test.each([
  [
    'has all that is needed',
    listOf(NEEDED),
    { fixed: ['created_at'], unlisted: ['created_at', 'note', 'owner_id', 'updated_at', 'version'] },
  ],
  [
    'has a stamp',
    listOf({ ...NEEDED, version: string, updated_at: string }),
    { stamp: 'updated_at', fixed: ['created_at'], unlisted: ['created_at', 'note', 'owner_id'] },
  ],
  ['lacks a required argument', listOf({ id: string }), undefined],
  ['lacks the id', listOf({ name: string }), undefined],
  ['needs what nothing fills', listOf(NEEDED, region), undefined],
  ['is not told what the read is', { ...listOf(NEEDED), get: { parameters: region } }, undefined],
])('a refresh from a list that %s', async (_, changes, wanted) => {
  const { listRefresh } = await resourceOf(crud('/things', OWN, changes), { edition: 2 });
  expect(listRefresh).toEqual(
    wanted && { ...wanted, list: expect.objectContaining({ path: '/things', envelope: ['data'] }) },
  );
});

test('the config can name the list, its paging and the stamp', async () => {
  const paths = { ...crud('/things', OWN), '/all': { get: answers() } };
  const given = {
    path: '/all',
    envelope: 'rows',
    stamp: 'version',
    paging: { offset: 'skip', size: 'take', max_size: 50 },
  };
  expect((await resourceOf(paths, { resources: { things: { refresh_from: given } } })).listRefresh).toMatchObject({
    stamp: 'version',
    list: { path: '/all', envelope: ['rows'], paging: { offset: 'skip', size: { parameter: 'take', most: 50 } } },
  });
});

test.each([
  [{ list: false }, {}, 'its collection has no list'],
  [{}, { stamp: 'versoin' }, 'which is no attribute'],
  [{}, { path: '/nothing' }, '/nothing'],
  [{ get: { parameters: region } }, {}, 'is not told region'],
])('with %j, refresh_from %j is an error', async (changes, given, message) => {
  const { findings } = await compile(openapi(crud('/things', OWN, changes)), {
    resources: { things: { refresh_from: given } },
  });
  expect(findings.filter(({ severity }) => severity === 'error').map((own) => own.message)).toEqual([
    expect.stringContaining(message),
  ]);
});

test.each([
  [{ maximum: 100, default: 30 }, undefined, 100],
  [{ maximum: 2147483647 }, undefined, 1000],
  [{ maximum: 101, exclusiveMaximum: true }, undefined, 100],
  [{ enum: [10, 50, 25] }, undefined, 50],
  [{ description: 'The number of results per page (max 100).' }, undefined, 100],
  [{ description: 'Between 1 and 200, and 20 by default.' }, undefined, 200],
  [{ description: 'The maximum number of items. Defaults to 20.' }, undefined, undefined],
  [{ maximum: 50, default: 50 }, undefined, undefined],
  [{}, undefined, undefined],
  [{}, { max_size: 5000 }, 5000],
  [{ maximum: 100 }, { size: false }, undefined],
])('the largest page of %j, with the paging %j', async (bounds, paging, most) => {
  const parameters = [
    parameter('page', 'query', { schema: integer }),
    parameter('limit', 'query', { schema: { ...integer, ...bounds } }),
  ];
  const config = { resources: { things: { refresh_from: { paging } } } };
  const { listRefresh } = await resourceOf(crud('/things', OWN, { list: { parameters } }), config);
  expect(listRefresh.list.paging).toEqual({ page: { parameter: 'page' }, size: most && { parameter: 'limit', most } });
});

test('a header that has the name of a newer argument keeps it', async () => {
  const paths = crud('/things', OWN, { get: { parameters: [parameter('Requests-Per-Second', 'header')] } });
  const { provider } = (await compileClean(openapi(paths))).model;
  expect(provider.arguments.filter(({ name }) => name.startsWith('requests_per'))).toMatchObject([
    { name: 'requests_per_second', type: { kind: 'string' } },
  ]);
});

test.each([
  ['a filter by a property', ['page', 'size'], undefined],
  ['a size beside that filter', ['page', 'size', 'per_page'], 'per_page'],
  ['a limit, with no way to ask for the rest', ['limit'], undefined],
])('the size of a page, given %s', async (_, names, wanted) => {
  const parameters = names.map((name) => parameter(name, 'query', { schema: { ...integer, maximum: 500 } }));
  const { listRefresh } = await resourceOf(crud('/things', thing({ size: integer }), { list: { parameters } }), {
    edition: 2,
  });
  expect(listRefresh.list.paging.size?.parameter).toBe(wanted);
});
