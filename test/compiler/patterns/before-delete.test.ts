import { expect, test } from 'vitest';
import { answers, crud, resourceOf, thing } from '../../support/specs.ts';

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
