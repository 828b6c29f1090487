import { expect, test } from 'vitest';
import {
  answers,
  compile,
  compileClean,
  crud,
  openapi,
  parameter,
  resourceOf,
  string,
  thing,
} from '../../support/specs.ts';

const needs = (name, rest = {}) => ({ parameters: [parameter(name, 'query', { required: true, ...rest })] });
const ALL = ['list', 'post', 'get', 'put', 'delete'];
const needing = (name, calls = ALL, rest = {}) =>
  crud('/things', thing(), { ...Object.fromEntries(calls.map((call) => [call, needs(name)])), ...rest });

test.each([
  ['a secret on every call', needing('authtoken'), { edition: 2 }, 'argument'],
  ['a login', needing('login'), { edition: 2 }, 'argument'],
  ["the API's version", needing('api-version'), { edition: 2 }, 'argument'],
  ['a secret on one call', needing('authtoken', ['get']), { edition: 2 }, 'attribute'],
  [
    'what no create needs, as with an id',
    needing('client_id', ['list', 'get', 'put', 'delete']),
    { edition: 2 },
    'attribute',
  ],
  [
    'a property of the object',
    needing('version', ALL, { get: { ...needs('version'), ...answers(thing({ version: string })) } }),
    { edition: 2 },
    'attribute',
  ],
  ['a project, which may differ by object', needing('project'), { edition: 2 }, 'attribute'],
  ['a secret, before edition 2', needing('authtoken'), {}, 'attribute'],
  ['what the config names', needing('project'), { provider: { query: ['project'] } }, 'argument'],
  ['a secret, where the config names none', needing('authtoken'), { edition: 2, provider: { query: [] } }, 'attribute'],
])('%s is filled by an %s', async (_, paths, config, source) => {
  const [filled] = (await resourceOf(paths, config)).operations.read.parameters;
  expect(['argument', 'attribute'].filter((key) => filled[key] !== undefined)).toEqual([source]);
});

test('the secret is sensitive, and the card says why it is not an argument of the resource', async () => {
  const { model, cards } = await compileClean(openapi(needing('authtoken')), { edition: 2 });
  expect(model.provider.arguments.find(({ name }) => name === 'authtoken').sensitive).toBe(true);
  expect(cards[0].inferences).toContainEqual({
    claim: '"authtoken" is an argument of the provider',
    evidence: ['it is a credential', 'most calls need it'],
  });
});

test('a name in the config that no call takes is an error', async () => {
  const { findings } = await compile(openapi(needing('project')), { provider: { query: ['projekt'] } });
  expect(findings[0]).toMatchObject({ severity: 'error', message: expect.stringContaining('Did you mean "project"?') });
});

test.each([
  ['thing_id', 2, 'id'],
  ['thing_id', 1, 'thing_id'],
  ['owner_id', 2, 'owner_id'],
])('?%s beside {thingId}, in edition %i, is filled by %s', async (name, edition, wanted) => {
  const resource = await resourceOf(needing(name, ['get'], { id: 'thingId' }), { edition });
  expect(resource.operations.read.parameters[0].attribute).toBe(wanted);
});

test.each([
  ['thingId', ['thing_id']],
  ['parentThingId', undefined],
  ['requestId', undefined],
])('an optional ?%s on the create', async (name, wanted) => {
  const paths = crud('/things', thing(), { id: 'thing', post: needs(name, { required: false }) });
  const { parameters } = (await resourceOf(paths, { edition: 2 })).operations.create;
  expect(parameters?.map(({ attribute }) => attribute)).toEqual(wanted);
});
