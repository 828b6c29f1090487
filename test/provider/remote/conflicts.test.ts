import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { conflictOf } from '../../../src/provider/remote/writing/conflicts.ts';
import { crud, thing } from '../../support/specs.ts';
import { PATH, start, within } from '../../support/steps.ts';

test.each([
  ['create', 409, 'Another operation is in progress', undefined, 'busy'],
  ['update', 400, 'Linode busy.', undefined, 'busy'],
  ['update', 422, 'The server is not ready, try again later', undefined, 'busy'],
  ['update', 400, 'Invalid size. Please try again.', undefined, undefined],
  ['create', 409, 'That name already exists. Try again.', undefined, undefined],
  ['create', 422, 'stage must be one of: todo, in_progress', undefined, undefined],
  ['delete', 403, 'The network is still in use', undefined, 'held'],
  ['create', 409, 'Conflict', undefined, 'clash'],
  ['update', 423, '', undefined, 'held'],
  ['delete', 409, '', undefined, 'held'],
  ['delete', 400, 'The network is still in use', undefined, 'held'],
  ['update', 400, 'The port is in use', undefined, undefined],
  ['create', 500, 'busy', undefined, undefined],
  ['delete', 403, 'Has CHILDREN', [{ status: 403, matches: 'has children' }], 'listed'],
  ['delete', 403, 'Forbidden', [{ status: 403, matches: 'has children' }], undefined],
  ['create', 404, 'role 7 unknown', [{ matches: 'role \\d+ unknown' }], 'listed'],
  ['delete', 409, 'busy', false, undefined],
])('%s, answered %i %j, with the config %j, is %s', (action, status, text, retry, conflict) => {
  expect(conflictOf({ retry }, { status, text, followsDoubt: false }, action)).toBe(conflict);
});

test('a create that may have worked is never a conflict', () => {
  expect(conflictOf({}, { status: 409, text: 'in progress', followsDoubt: true }, 'create')).toBeUndefined();
});

describe.concurrent('an API that takes one write at a time', () => {
  const paths = { ...crud('/things'), ...crud('/things/{id}/rules', thing(), { id: 'rule' }), ...crud('/others') };

  /** Writes with the same `scopeOf` may not overlap. */
  async function exclusive(scopeOf, message, config) {
    const started = await start(paths, undefined, config && { config });
    const tally = { refused: 0, most: 0 };
    const busy = new Set();
    started.api.on(/^POST/, async (request, next) => {
      const scope = scopeOf(request.path);
      if (busy.has(scope)) return ++tally.refused && { status: 409, body: { message } };
      tally.most = Math.max(tally.most, busy.add(scope).size);
      await sleep(60);
      busy.delete(scope);
      return next();
    });
    const create = (type, local) => started.tf.another(type).apply({ name: 'a' }, local);
    const rules = (count, parents = ['1', '2']) =>
      Promise.all(
        parents.flatMap((id) => Array.from({ length: count }, () => create('things_rules', { things_id: id }))),
      );
    return { ...started, tally, create, rules };
  }

  test.each(['another operation is in progress', 'Conflict'])(
    'under each parent, and says %j, is written to in turn',
    async (message) => {
      const { api, tally, rules } = await exclusive(String, message);
      await rules(4);
      const { refused } = tally;
      tally.most = 0;
      await rules(4);
      expect([refused > 0, tally.refused - refused, tally.most, api.objects.size]).toEqual([true, 0, 2, 16]);
    },
  );

  test('in all is written to in turn across types', async () => {
    const { api, create, rules } = await exclusive(() => 'all', 'Conflict');
    await Promise.all([rules(2), create('things'), create('things'), create('others'), create('others')]);
    expect(api.objects.size).toBe(8);
  });

  test.each([
    ['parent', 2],
    ['type', 1],
  ])('is never refused with `lock: %s`', async (lock, most) => {
    const { tally, rules } = await exclusive(String, '', { resources: { things_rules: { lock } } });
    await rules(4);
    expect(tally).toEqual({ refused: 0, most });
  });

  test.each([
    ['its timeout', within('0.3s'), () => {}, /timed out.*waiting for its turn/],
    ['Ctrl-C', undefined, (tf) => tf.interrupt(), /Interrupted.*waiting for its turn/],
  ])('lets a write that waits for its turn end at %s', async (_, local, act, message) => {
    const { api, tf } = await start(paths, { lock: 'type' });
    const [first, second] = await Promise.all([
      tf.another('things').savePlan({ name: 'a' }),
      tf.another('things').savePlan({ name: 'b' }, local),
    ]);
    const applying = first.apply().catch(() => {});
    const waiting = second.apply();
    api.on('POST /things', async (_, next) => {
      await act(tf);
      await waiting.catch(() => {});
      return next();
    });
    await expect(waiting).rejects.toThrow(message);
    await applying;
    expect(api.bodies('POST /things')).toEqual([{ name: 'a' }]);
  });
});

describe.concurrent('a refusal', () => {
  const refusing = (status, message) => ({ status, body: { message } });

  test('of a delete passes once what holds the object has gone, which it does not hold up', async () => {
    const { api, tf } = await start(crud('/things'), { lock: 'type' });
    const user = tf.another();
    for (const each of [tf, user]) await each.apply({ name: 'a' });
    api.on(`DELETE ${PATH}`, (_, next) => (api.objects.size > 1 ? refusing(400, 'still in use') : next()));
    await Promise.all([tf.destroy(), user.destroy()]);
    expect([api.objects.size, api.received(`DELETE ${PATH}`).length]).toEqual([0, 2]);
  });

  test.each([
    [
      'that does not pass names the config key',
      undefined,
      refusing(409, 'protected'),
      /protected.*tried 3 times.*resources.things.retry/s,
    ],
    [
      'that the config lists is retried until the timeout',
      { retry: [{ status: 403 }] },
      refusing(403, 'protected'),
      /protected.*tried \d times.*"timeouts"/s,
    ],
  ])('%s', async (_, entry, reply, message) => {
    const { api, tf } = await start(crud('/things'), entry, { settings: { max_retries: 2 } });
    await tf.apply({ name: 'a' }, within('2s'));
    api.on(`DELETE ${PATH}`, reply);
    await expect(tf.destroy()).rejects.toThrow(message);
    expect(tf.state().id).toBe('1');
  });

  test.each([
    ['before_delete', refusing(403, 'It must be deactivated before deletion')],
    ['version', refusing(412, 'Bad fingerprint')],
  ])('that `%s` may mend says so', async (key, reply) => {
    const { api, tf } = await start(crud('/things'));
    await tf.apply({ name: 'a' });
    api.on(`DELETE ${PATH}`, reply);
    await expect(tf.destroy()).rejects.toThrow(`"resources.things.${key}"`);
  });

  test('without a reason, of a create that had no rival, is final', async () => {
    const { api, tf } = await start(crud('/things'));
    api.on('POST /things', refusing(409, 'Conflict'));
    await expect(tf.apply({ name: 'a' })).rejects.toThrow('answered 409');
    expect([api.requests.length, tf.state()]).toEqual([1, null]);
  });

  test('for the moment does not make an update drop the items that the API added', async () => {
    const schema = thing({ name: { type: 'string' }, tags: { type: 'array', items: { type: 'string' } } });
    const { api, tf, held } = await start(crud('/things', schema));
    api.on('POST /things', (request, next) => next({ ...request, body: { ...request.body, tags: ['x', 'system'] } }));
    await tf.apply({ name: 'a', tags: ['x'] });
    api.first(`PUT ${PATH}`, refusing(400, 'busy'));
    await tf.apply({ name: 'b', tags: ['x'] });
    expect(held()).toMatchObject({ name: 'b', tags: ['x', 'system'] });
  });
});
