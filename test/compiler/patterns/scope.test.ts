import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  compile,
  crud,
  object,
  openapi,
  parameter,
  resourceOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const everywhere = (name, calls = ['post', 'get', 'put', 'delete'], schema = thing()) =>
  crud('/things', schema, Object.fromEntries(calls.map((call) => [call, { parameters: [parameter(name, 'query')] }])));
const inBody = everywhere('region', ['get', 'delete'], thing({ region: string }, ['region']));

test.each([
  ['a project on every call', everywhere('project'), {}, ['project']],
  ["another thing's id on every call", everywhere('fleetId'), {}, ['fleet_id']],
  ['a way to show the answer', everywhere('fields'), {}, undefined],
  ['a filter of the read', everywhere('project', ['get']), {}, undefined],
  ['one that the delete lacks', everywhere('project', ['post', 'get', 'put']), {}, undefined],
  ['one that the update lacks', everywhere('project', ['post', 'get', 'delete']), {}, undefined],
  [
    'an argument that the API may fill',
    everywhere('region', ['get', 'delete'], thing({ region: string })),
    { edition: 2 },
    undefined,
  ],
  ['an argument of the body', inBody, { edition: 2 }, ['region']],
  ['the same, where reads were published without it', inBody, {}, undefined],
  [
    'one that the config names',
    everywhere('shard', ['get']),
    { resources: { things: { scope: ['shard'] } } },
    ['shard'],
  ],
  ['one that the config turns off', everywhere('project'), { resources: { things: { scope: false } } }, undefined],
])('%s', async (_, paths, config, wanted) => {
  const resource = await resourceOf(paths, config);
  expect(resource.scope).toEqual(wanted);
  if (!wanted) return;
  expect(attributeOf(resource, wanted[0])).toMatchObject({ forceNew: true });
  expect(resource.operations.delete.parameters).toMatchObject([{ attribute: wanted[0] }]);
  expect(resource.importAttributes).toEqual(['id']);
});

test('a name that the read does not take is refused', async () => {
  const { findings } = await compile(openapi(everywhere('project')), { resources: { things: { scope: ['projct'] } } });
  expect(findings).toMatchObject([
    { rule: 'config-mismatch', message: expect.stringContaining('Did you mean "project"?') },
  ]);
});

test('a parameter that the write needs, and the read may take, picks the object out', async () => {
  const [mapping, query] = [
    object({ mode: string }),
    (required) => ({ parameters: [parameter('flow', 'query', { required })] }),
  ];
  const paths = {
    '/mapping': {
      get: { ...query(false), ...answers(mapping) },
      put: { ...query(true), ...takes(mapping), ...answers() },
    },
  };
  const resource = await resourceOf(paths, { edition: 2 });
  expect(resource.operations.read.parameters).toMatchObject([{ attribute: 'flow' }]);
  expect(attributeOf(resource, 'flow')).toMatchObject({ mode: 'required', forceNew: true });
});
