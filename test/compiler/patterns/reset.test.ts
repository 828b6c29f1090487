import { expect, test } from 'vitest';
import { answers, integer, list, object, oneOf, resourceOf, resourcesOf, string, takes } from '../../support/specs.ts';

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

const rules = list(object({ value: string }));
test.each([
  ['a list of rules', '/firewall', object({ rules }), { rules: [] }],
  ['one beside bookkeeping', '/allowlist', object({ id: integer, items: rules, update_time: string }), { items: [] }],
  ['a body that is the list', '/tags', list(string), []],
  [
    'a schedule',
    '/schedule',
    object({ workers: integer, schedule: object({ type: oneOf('Daily', 'None') }) }),
    { schedule: { type: 'None' } },
  ],
  ['a list that may not be empty', '/firewall', object({ rules: { ...rules, minItems: 1 } }), undefined],
  ['a list beside a setting', '/firewall', object({ rules, mode: string }), undefined],
  ['a list beside a reference', '/firewall', object({ rules, default_policy_id: string }), undefined],
  ['a list of people', '/access', object({ admins: list(string) }), undefined],
  ['a mode that is no schedule', '/encryption', object({ mode: oneOf('aes', 'none') }), undefined],
])('what a destroy sends for %s', async (_, path, schema, wanted) => {
  const paths = { [path]: { get: answers(schema), put: { ...takes(schema), ...answers() } } };
  const sentIn = async (edition) => Object.values(await resourcesOf(paths, { edition }))[0].steps.delete.at(-1)?.body;
  expect([await sentIn(2), await sentIn(1)]).toEqual([wanted, undefined]);
});
