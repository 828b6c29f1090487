import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  boolean,
  crud,
  integer,
  list,
  object,
  oneOf,
  readOnly,
  resourceOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const credential = object({ type: string, secret_id: string });
const below = (path, method, schema, rest = {}) => ({
  [`/things/{id}/${path}`]: { [method]: { ...takes(schema), ...answers(), ...rest } },
});
const fixed = (properties, more) => ({ ...crud('/things', thing(properties), { put: false }), ...more });
const sized = object({ type: oneOf('resize'), params: object({ size: integer }, ['size']) }, ['type']);

test.each([
  ["an action's parameters", fixed({ size: integer }, below('actions', 'post', sized)), 'size', ['params', 'size']],
  [
    'a POST that says that it updates',
    fixed({ plan_tier: string }, below('plan', 'post', object({ tier: string }), { summary: 'Update the plan' })),
    'plan_tier',
    ['tier'],
  ],
  [
    'not one that does not',
    fixed({ plan_tier: string }, below('plan', 'post', object({ tier: string }))),
    'plan_tier',
    undefined,
  ],
  [
    'a PATCH of its metadata',
    fixed({ note: string }, below('metadata', 'patch', object({ note: string }))),
    'note',
    ['note'],
  ],
  [
    "a flag's own call",
    fixed({ admin_flag: readOnly(boolean) }, below('admin', 'put', object({ admin_flag: boolean }))),
    'admin_flag',
    ['admin_flag'],
  ],
  [
    'not a call of another name',
    fixed({ locked: readOnly(boolean) }, below('review', 'put', object({ locked: boolean }))),
    'locked',
    undefined,
  ],
])('a change through %s', async (_, paths, name, keys) => {
  const { steps } = await resourceOf(paths);
  expect(steps.update.find(({ attributes }) => attributes?.includes(name))?.fields[0].keys).toEqual(keys);
});

test.each([
  ['each member', { credential_type: string, secret_id: string }, { secret_id: 'secret_id', type: 'credential_type' }],
  ['only some', { secret_id: string }, undefined],
])('an update that takes %s of an object at its top', async (_, flat, wanted) => {
  const resource = await resourceOf(
    crud('/things', thing({ name: string, credential }), { put: takes(object({ name: string, ...flat })) }),
  );
  const { updateKeys, forceNew } = attributeOf(resource, 'credential');
  expect([updateKeys, forceNew]).toEqual([wanted, wanted ? undefined : true]);
});

test.each([
  ['pools', true],
  ['notes', undefined],
])('a list that only the create takes, beside a collection of %s', async (collection, seed) => {
  const paths = fixed({ pools: list(thing()) }, crud(`/things/{id}/${collection}`, thing(), { id: 'own' }));
  expect(attributeOf(await resourceOf(paths), 'pools').seed).toBe(seed);
});
