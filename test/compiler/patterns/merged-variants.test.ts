import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  crud,
  integer,
  LATEST,
  list,
  object,
  oneOf,
  ref,
  resourceOf,
  resourcesOf,
  string,
  thing,
} from '../../support/specs.ts';

const kind = (value, properties, required = []) => object({ type: oneOf(value), ...properties }, ['type', ...required]);
const common = { name: string, data: string, ttl: integer };
const argumentsOf = ({ attributes }) =>
  attributes
    .filter(({ mode }) => mode !== 'computed')
    .map(({ name }) => name)
    .join(' ');
const built = (options, config = LATEST, read = undefined) =>
  resourceOf(crud('/things', { oneOf: options }, { put: false, ...(read && { get: answers(read) }) }), config);

test.each([
  [
    'most properties shared',
    [kind('A', common), kind('MX', { ...common, priority: integer })],
    'data name priority ttl type',
  ],
  ['one or many', [object({ name: string, size: string }), object({ names: list(string), size: string })], 'name size'],
  ['an object or a list of them', [ref('One'), list(ref('One'))], 'name'],
  ['no names and no demands', [object({ a: string }), object({ b: string })], 'a b'],
  ['different kinds', [kind('cat', { lives: integer }), kind('dog', { bark: string })], 'cat dog'],
  [
    'different things to give',
    [object({ card: string }, ['card']), object({ iban: string }, ['iban'])],
    'with_card with_iban',
  ],
  ['one name for two types', [kind('A', common), kind('B', { ...common, data: list(string) })], 'a b'],
])('variants with %s', async (_, options, wanted) => {
  const paths = crud('/things', { oneOf: options }, { put: false });
  const found = await resourcesOf(paths, LATEST, { schemas: { One: object({ name: string }) } });
  expect(argumentsOf(found.thing.schema)).toBe(wanted);
});

test('a few that come back as one object are merged', async () => {
  const options = [object({ server_id: integer }, ['server_id']), object({ region: string }, ['region'])];
  expect((await built(options, LATEST, thing({ region: string }))).schema.alternatives).toEqual([
    { variant: 'with_server_id', needs: ['server_id'], excludes: ['region'] },
    { variant: 'with_region', needs: ['region'], excludes: ['server_id'] },
  ]);
});

test('each value keeps what it needs, but for what may be null, and the tag takes every value', async () => {
  const options = [
    kind('A', { ...common, ttl: { ...integer, maximum: 60 } }, ['data']),
    kind('MX', { ...common, priority: integer, flags: { ...integer, nullable: true } }, ['data', 'priority', 'flags']),
  ];
  const resource = await built(options);
  expect(resource.schema.alternatives).toEqual([
    { variant: 'a', tag: { attribute: 'type', value: 'A' }, needs: [], excludes: ['flags', 'priority'] },
    { variant: 'mx', tag: { attribute: 'type', value: 'MX' }, needs: ['priority'], excludes: [] },
  ]);
  expect(['type', 'data', 'ttl'].map((name) => attributeOf(resource, name))).toEqual([
    expect.objectContaining({ mode: 'required', type: { kind: 'string', enum: ['A', 'MX'] } }),
    expect.objectContaining({ mode: 'required' }),
    expect.objectContaining({ type: { kind: 'number', integer: true } }),
  ]);
  expect(argumentsOf((await built(options, {})).schema)).toBe('a mx');
});

test.each([
  [2, 'list'],
  [1, 'object'],
])('one value or many, in edition %i', async (edition, wanted) => {
  const resource = await resourceOf(crud('/things', thing({ to: { oneOf: [string, list(string)] } })), { edition });
  expect(attributeOf(resource, 'to').type.kind).toBe(wanted);
});

test.each([
  [{ format: 'password' }, 'sensitive'],
  [{ description: 'Shown only once.' }, 'sensitive'],
  [{ 'x-terraform-immutable': true }, 'immutable'],
])('what a later variant says of a property still holds: %j', async (said, trait) => {
  const resource = await built([kind('A', common), kind('B', { ...common, data: { ...string, ...said } })]);
  expect(attributeOf(resource, 'data')[trait]).toBe(true);
});

test('what is required above the variants, and only one has, is not required of all', async () => {
  const options = [object({ ...common, file: string }), object({ ...common, document_id: string })];
  const resource = await resourceOf(
    crud('/things', { oneOf: options, required: ['name', 'file', 'document_id'] }, { put: false }),
    LATEST,
  );
  expect(resource.schema.attributes.filter(({ mode }) => mode === 'required').map(({ name }) => name)).toEqual([
    'name',
  ]);
});
