import { expect, test } from 'vitest';
import { answers, crud, list, object, parameter, resourceOf, string, takes } from '../../support/specs.ts';

const made = object({ thingId: string, note: string });

test.each([
  ['a list of what was made', { createdThings: list(made), failed: list(made) }, ['createdThings', 0, 'thingId']],
  ['a list of ids', { persisted_things: list(string), errors: list(string) }, ['persisted_things', 0]],
  ['not a list that may hold older ones', { siblings: list(made), others: list(made) }, undefined],
  ["not another kind's ids", { owner_ids: list(string), errors: list(string) }, undefined],
  ['a part', { name: string, origin: made }, ['origin', 'thingId']],
  ['not a relative', { name: string, parent_thing: made }, undefined],
])('the new id is found in %s', async (_, answer, wanted) => {
  const own = object({ name: string });
  const paths = crud('/things', own, { id: 'thingId', post: { ...takes(own), ...answers(object(answer)) } });
  const { createdPath, guessed } = (await resourceOf(paths, { edition: 2 })).identifier;
  expect([createdPath, guessed]).toEqual([wanted, wanted && true]);
});

test.each([
  ['the same values', 'rule', { enum: ['a', 'b'] }, { kind: { ...string, enum: ['b', 'a'] } }, ['kind']],
  ['a shorter name for its number', 'salesOrderNumber', {}, { orderNbr: string }, ['orderNbr']],
])('a parameter asks for the property with %s', async (_, id, more, properties, wanted) => {
  const own = object({ note: string, ...properties });
  const get = { ...answers(own), parameters: [parameter(id, 'path', { schema: { ...string, ...more } })] };
  expect((await resourceOf(crud('/things', own, { id, get }), { edition: 2 })).identifier.path).toEqual(wanted);
});
