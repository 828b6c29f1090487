import { describe, expect, test } from 'vitest';
import { sightingsIn } from '../../../src/provider/reconcile/sightings.ts';
import { crud, object, readOnly, string, takes } from '../../support/specs.ts';
import { PATH, start } from '../../support/steps.ts';

const typeOf = (value) =>
  Array.isArray(value)
    ? { kind: 'list', element: typeOf(value[0]) }
    : { kind: typeof value === 'boolean' ? 'bool' : typeof value };

const URL = 'https://example.com/hook';

test.each([
  ['a rare text under any name', { target: URL }, { callback: URL }, ['callback']],
  ['deeper down', { target: URL }, { delivery: { to: URL } }, ['delivery', 'to']],
  ['a word under a kindred name', { event: 'push' }, { EventCode: 'push' }, ['EventCode']],
  ['not a word under another name', { event: 'push' }, { kind: 'push' }, undefined],
  ['a number as text', { folder_id: 7 }, { parentFolderId: '7' }, ['parentFolderId']],
  ['not a number under another name', { folder_id: 7 }, { id: 7 }, undefined],
  ['a flag that has all its words', { new_note: false }, { events: { new_note: false } }, ['events', 'new_note']],
  ['not a flag that has some', { new_note: true }, { new_issue: true }, undefined],
  ['a list in another order', { read: ['a', 'b'] }, { acl: { read: ['b', 'a'] } }, ['acl', 'read']],
  ['the nearer name of two', { target_url: URL }, { link: URL, hookUrl: URL }, ['hookUrl']],
  ['neither of two alike', { target: URL }, { link: URL, hook: URL }, undefined],
  ['not what moves by itself', { initial_size: 3 }, { current_size: 3 }, undefined],
  ['not in another argument', { target: URL, name: 'n' }, { name: URL }, undefined],
  ["not what may be another argument's value", { target: URL, name: URL }, { link: URL }, undefined],
  ['not in a secret', { target: URL }, { client_secret: URL }, undefined],
  ['not a secret', { password: 'hunter-22' }, { hint: 'hunter-22' }, undefined],
  ['not if it comes back as it was sent', { target: URL }, { target: URL, link: URL }, undefined],
])('an argument is sighted by its value: %s', (_, sent, json, wanted) => {
  const attributes = Object.entries(sent).map(([key, value]) => ({
    name: key,
    key,
    mode: 'optional',
    unreturned: true,
    type: typeOf(value),
  }));
  const note = { children: Object.fromEntries(attributes.map(({ key }) => [key, { set: true }])) };
  const subject = { type: { attributes }, resource: { seeksArguments: true } };
  expect(sightingsIn(subject, { value: sent, note }, json)?.[attributes[0].key]).toEqual(wanted);
});

describe('an argument that comes back under an unrelated name', () => {
  const WANTED = { name: 'a', target: URL };

  /** `follows`: an update moves `callback` as the create does. */
  async function created({ canUpdate = true, follows = true, entry, edition = 2 } = {}) {
    const body = takes(object({ name: string, target: string }));
    const shown = object({ id: readOnly(), name: string, callback: string });
    const paths = crud('/things', shown, { post: body, put: canUpdate && body });
    const started = await start(paths, entry, { config: { edition } });
    started.api.on(/^(POST|PUT)/, async ({ method }, next) => {
      const before = started.held()?.callback;
      const reply = await next();
      const { target, ...rest } = started.held();
      const stored = { ...rest, callback: follows || method === 'POST' ? target : before };
      started.api.objects.set(PATH, stored);
      return { ...reply, body: stored };
    });
    await started.tf.apply(WANTED);
    expect(await started.tf.plan(WANTED)).toBeUndefined();
    started.held().callback = 'https://example.com/other';
    return started;
  }

  test('is put back when it changes', async () => {
    const { tf, held } = await created();
    await tf.apply(WANTED);
    expect(held().callback).toBe(URL);
    held().callback = 'https://example.com/third';
    expect(await tf.plan(WANTED)).toContain('third');
  });

  test('costs one update if the likeness was an accident', async () => {
    const { tf } = await created({ follows: false });
    expect(await tf.plan(WANTED)).toContain('other');
    await tf.apply(WANTED);
    expect(await tf.plan(WANTED)).toBeUndefined();
  });

  test('warns once, and replaces nothing, where no update takes it', async () => {
    const { tf } = await created({ canUpdate: false });
    expect([await tf.plan(WANTED), tf.warnings()]).toEqual([undefined, ['target may have changed outside Terraform']]);
    expect([await tf.plan(WANTED), tf.warnings()]).toEqual([undefined, []]);
  });

  test.each([[{ entry: { reads: false } }], [{ edition: 1 }]])('is not looked for with %j', async (options) => {
    const { tf } = await created(options);
    expect(await tf.plan(WANTED)).toBeUndefined();
  });
});
