import { expect, test } from 'vitest';
import {
  answers,
  boolean,
  crud,
  integer,
  object,
  readOnly,
  resourceOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

test.each([
  ['a reference', { owner_id: integer }, { owner: object({ id: integer }) }, ['owner', 'id']],
  ['a flag', { public: boolean }, { isPublic: boolean }, ['isPublic']],
  ['a setting', { public: boolean }, { metadata: object({ public: boolean }) }, ['metadata', 'public']],
  ['two places', { public: boolean }, { is_public: boolean, settings: object({ public: boolean }) }, undefined],
  ['another type', { public: boolean }, { metadata: object({ public: string }) }, undefined],
  ['a name, which may not be what was sent', { plan: string }, { plan_name: string }, undefined],
])('an argument that is read under another name: %s', async (_, sent, read, wanted) => {
  const body = takes(object(sent));
  const readFrom = async (put) =>
    (
      await resourceOf(crud('/things', object({ id: readOnly(), ...read }), { post: body, put }))
    ).schema.attributes.find(({ mode }) => mode === 'optional').readFrom;
  // Without an update, a wrong guess would replace the object.
  expect([await readFrom(body), await readFrom(false)]).toEqual([wanted, undefined]);
});

test.each([
  ['A thing must be deactivated before it is deleted.', ['/things/{id}/lifecycle/deactivate']],
  ['Only inactive things can be deleted.', ['/things/{id}/lifecycle/deactivate']],
  ['Deletes an inactive thing.', ['/things/{id}/lifecycle/deactivate']],
  ['A thing must be stopped first.', []],
  ['Its protection must be deactivated first.', []],
  ['Backups must be disabled first.', []],
  ['Deletes a thing. It is deactivated at once.', []],
])('a call before the delete: %s', async (description, wanted) => {
  const { steps } = await resourceOf({
    ...crud('/things', thing(), { delete: { description } }),
    '/things/{id}/backups/disable': { post: answers() },
    '/things/{id}/lifecycle/deactivate': { post: answers() },
  });
  expect(steps.delete.flatMap(({ call }) => call?.path ?? [])).toEqual(wanted);
});

test.each([
  ['Restores the defaults', 2, '/settings/reset'],
  ['Restores the defaults', 1, undefined],
  ['Resets the counters', 2, undefined],
  ['Restores factory defaults', 2, undefined],
])('a reset for a delete: %s, in edition %i', async (summary, edition, wanted) => {
  const settings = object({ theme: string });
  const paths = {
    '/settings': { get: answers(settings), put: { ...takes(settings), ...answers() } },
    '/settings/reset': { post: { summary, ...answers() } },
  };
  expect((await resourceOf(paths, { edition })).operations.delete?.path).toBe(wanted);
});
