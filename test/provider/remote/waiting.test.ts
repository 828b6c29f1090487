import { describe, expect, test } from 'vitest';
import { Deadline } from '../../../src/provider/api/deadline.ts';
import { StatusWatch } from '../../../src/provider/remote/status-watch.ts';
import { answers, crud, oneOf, readOnly, string, thing } from '../../support/specs.ts';
import { callsOf, PATH, showStatuses, start, within } from '../../support/steps.ts';

const pathsWith = (status, changes) =>
  crud('/things', thing({ name: string, status: readOnly(status), status_message: readOnly() }), changes);
const LISTED = pathsWith(oneOf('creating', 'updating', 'deleting', 'online', 'stopped', 'failed', 'pending_approval'));
const [OPEN, WEAK] = [pathsWith(string), pathsWith(oneOf('new', 'active'))];
const GOAL = { wait: { property: 'status', until: ['up'], failed: ['broken'] } };

describe.concurrent('after a create', () => {
  test.each([
    ['a busy status is waited out', LISTED, undefined, ['creating', 'CREATING', 'online'], []],
    ['one that only the API shows to be busy is too', OPEN, undefined, ['provisioning', 'ready'], []],
    ['through a read that does not find it', LISTED, undefined, ['creating', null, 'online'], []],
    ["and a machine's `new`", WEAK, undefined, ['new', 'active'], []],
    ['a person is not waited for', LISTED, undefined, ['creating', 'pending_approval'], []],
    ['nor where the config waits for more', OPEN, GOAL, ['awaiting approval'], ['The object waits on a person']],
    [
      'a status that is not listed ends the wait',
      LISTED,
      undefined,
      ['quarantined'],
      ['The object has a status that is not listed'],
    ],
    ['one that sounds busy gets a while', LISTED, undefined, ['migrating'], ['The object may still be busy']],
    ['so does a `new` that stays', WEAK, undefined, ['new'], ['The object may still be busy']],
    ['an error that may be about its health is none', OPEN, undefined, ['error'], []],
    ['the config names where the wait ends', OPEN, GOAL, ['pending', 'warming', 'up'], []],
    ['or that there is none', LISTED, { wait: false }, ['creating'], []],
  ])('%s', async (_, paths, entry, statuses, warnings) => {
    const { api, tf } = await start(paths, entry);
    showStatuses(api, ...statuses);
    await tf.apply({ name: 'a' }, within('3s'));
    expect([tf.state().status, tf.warnings()]).toEqual([statuses.at(-1), warnings]);
  });

  test.each([
    ['a failed status', LISTED, undefined, ['creating', 'failed'], 'was "failed". The API said: no room'],
    ['an error after busy ones', OPEN, undefined, ['creating', 'error'], 'accepted and then failed'],
    ["the config's failed status", OPEN, GOAL, ['broken'], 'was "broken"'],
    [
      'a status that the config does not know',
      OPEN,
      GOAL,
      ['odd'],
      /"odd", and stayed so, where the wait is for up.*resources.things.wait/,
    ],
    ['the timeout', LISTED, undefined, ['creating'], /timed out.*status was "creating"/],
  ])('%s fails it, with the id kept', async (_, paths, entry, statuses, message) => {
    const { api, tf } = await start(paths, entry, { store: (sent) => ({ ...sent, status_message: 'no room' }) });
    showStatuses(api, ...statuses);
    await expect(tf.apply({ name: 'a' }, within('2s'))).rejects.toThrow(message);
    expect(tf.state().id).toBe('1');
  });
});

test.each([
  ['inferred, and nobody chose the timeout', true, true, true],
  ['inferred, and the user chose it', true, false, false],
  ['asked for', undefined, true, false],
])('whether a wait that is %s gives way before the timeout', (_, inferred, isDefault, isOver) => {
  const deadline = new Deadline('create', { ms: 1000, isDefault });
  const run = {
    warnings: [],
    intent: { config: {} },
    remote: { session: { deadline }, subject: { type: { attributes: [] } } },
  };
  const watch = new StatusWatch(
    run,
    { method: 'POST', path: '/' },
    { status: ['status'], pending: ['creating'], completed: [], others: 'end', inferred },
  );
  expect([watch.isOver({ status: 'creating' }), run.warnings.length]).toEqual([isOver, Number(isOver)]);
  deadline.close();
});

async function existing(paths = LISTED, entry = undefined, local = undefined) {
  const started = await start(paths, entry, { store: (sent) => ({ ...sent, status: 'online' }) });
  await started.tf.apply({ name: 'a' }, local);
  const update = await started.tf.savePlan({ name: 'b' }, local);
  started.api.forget();
  return { ...started, update };
}

describe.concurrent('an update', () => {
  test('waits before it is sent, and after', async () => {
    const { api, tf, update } = await existing();
    showStatuses(api, 'updating', 'online', 'updating', 'online');
    await update.apply();
    expect([api.requests.map(({ method }) => method), tf.state().status]).toEqual([
      ['GET', 'GET', 'PUT', 'GET', 'GET'],
      'online',
    ]);
  });

  test('waits although the first read after it still has the old status', async () => {
    const { api, tf, held, update } = await existing();
    api.on(`PUT ${PATH}`, () => {
      api.first(`GET ${PATH}`, { body: { ...held() } }, { body: { ...held(), status: 'updating' } });
      held().name = 'b';
      return { status: 202 };
    });
    await update.apply();
    expect([api.received(`GET ${PATH}`).length, tf.warnings()]).toEqual([4, []]);
  });

  test.each([
    ['failed', LISTED, undefined],
    ['stopped', OPEN, { wait: { until: ['online'] } }],
  ])('of an object that was %s before it succeeds', async (status, paths, entry) => {
    const { api, tf, update } = await existing(paths, entry);
    showStatuses(api, status);
    await update.apply();
    expect(tf.state()).toMatchObject({ name: 'b', status });
  });

  test('that breaks the object fails', async () => {
    const { api, update } = await existing();
    showStatuses(api, 'online', 'updating', 'failed');
    await expect(update.apply()).rejects.toThrow('PUT /things/{id} was accepted and then failed');
  });
});

describe.concurrent('a delete', () => {
  test.each([
    [
      'waits for a busy object, and until it is gone',
      ['updating', 'online', 'online', 'deleting', 'deleting', null],
      'GGDGGGG',
    ],
    ['does not wait long for an object that stays', ['online'], 'GDGGG'],
    ['nor at all for one that says it has gone', ['online', 'archived'], 'GDG'],
  ])('%s', async (_, statuses, calls) => {
    const { api, tf } = await existing();
    api.on(`DELETE ${PATH}`, { status: 204 });
    showStatuses(api, ...statuses);
    await tf.destroy();
    expect([api.requests.map(({ method }) => method[0]).join(''), tf.state(), tf.warnings()]).toEqual([
      calls,
      null,
      [],
    ]);
  });

  test('is sent in the end to an object that is stuck', async () => {
    const { api, tf, held } = await existing(LISTED, undefined, within('2s'));
    held().status = 'creating';
    await tf.destroy();
    expect(api.objects.size).toBe(0);
  });

  test.each([
    ['that fails', ['online', 'deleting', 'failed'], 'accepted and then failed'],
    ['that is undone', ['online', 'deleting', 'online'], 'still there'],
    ['of a broken object that fails again', ['failed', 'deleting', 'failed'], 'still there'],
    ['that outlasts its timeout', ['online', 'deleting'], /timed out.*"deleting"/],
  ])('%s keeps the object in state', async (_, statuses, message) => {
    const { api, tf } = await existing(LISTED, undefined, within('2s'));
    api.on(`DELETE ${PATH}`, { status: 204 });
    showStatuses(api, ...statuses);
    await expect(tf.destroy()).rejects.toThrow(message);
    expect(tf.state().id).toBe('1');
  });

  test('succeeds where the API refuses to read what it has deleted', async () => {
    const { api, tf } = await existing();
    api.on(`GET ${PATH}`, (_, next) => (api.objects.size > 0 ? next() : { status: 403 }));
    await tf.destroy();
    expect(tf.state()).toBeNull();
  });
});

describe.concurrent('calls after a create and before a delete', () => {
  const paths = { ...OPEN, '/things/{id}/start': { post: answers() }, '/things/{id}/stop': { post: answers() } };
  const step = (verb, rest) => [{ method: 'POST', path: `/things/{id}/${verb}`, ...rest }];

  test('the wait for the goal comes after the last of them', async () => {
    const { api, tf } = await start(paths, {
      wait: { until: ['running'] },
      after_create: step('start'),
      before_delete: step('stop', { until: ['off'] }),
    });
    showStatuses(api, 'creating', 'off', 'off', 'running', 'running', 'running', 'off', null);
    api.on(/^POST .*\/st/, { status: 204 });
    await tf.apply({ name: 'a' });
    await tf.destroy();
    const read = `GET ${PATH}`;
    expect(callsOf(api)).toEqual([
      'POST /things',
      read,
      read,
      `POST ${PATH}/start`,
      read,
      read,
      read,
      `POST ${PATH}/stop`,
      read,
      read,
      `DELETE ${PATH}`,
      read,
    ]);
  });

  test.each([
    ['a refusal stops the delete', { status: 400, body: { message: 'backup failed' } }, {}, 1],
    ['unless it says that it is so already', { status: 400, body: { message: 'Already stopped' } }, {}, 0],
    ['or the config tolerates it', { status: 400 }, { tolerate: [400] }, 0],
    ['a 404 stops it while the object reads', { status: 404 }, {}, 1],
  ])('%s', async (_, reply, rest, left) => {
    const { api, tf } = await existing(paths, { before_delete: step('stop', rest) });
    api.on(`POST ${PATH}/stop`, reply);
    await tf.destroy().catch(() => {});
    expect([api.objects.size, Number(tf.state() !== null)]).toEqual([left, left]);
  });

  test('a stop that is inferred is waited for', async () => {
    const own = {
      ...pathsWith(oneOf('running', 'stopped'), { delete: { description: 'It must be stopped first.' } }),
      '/things/{id}/stop': { post: answers() },
    };
    const { api, tf } = await existing(own);
    api.on(`POST ${PATH}/stop`, { status: 202 });
    showStatuses(api, 'running', 'running', 'stopped');
    await tf.destroy();
    expect(api.requests.map(({ method }) => method)).toEqual(['POST', 'GET', 'GET', 'GET', 'DELETE']);
  });

  test('an object that is gone already needs neither', async () => {
    const { api, tf } = await existing(paths, { before_delete: step('stop') });
    api.objects.clear();
    api.on(`POST ${PATH}/stop`, { status: 404 });
    await tf.destroy();
    expect([tf.state(), api.writes()]).toEqual([null, [`POST ${PATH}/stop`]]);
  });
});
