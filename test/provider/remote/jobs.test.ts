import { describe, expect, test } from 'vitest';
import { judgeJob } from '../../../src/provider/remote/jobs/following.ts';
import { answers, crud, object, string, thing } from '../../support/specs.ts';
import { PATH, start, within } from '../../support/steps.ts';

test.each([
  ['in-progress', {}, 'running'],
  ['processed', {}, 'done'],
  ['completed_with_warning', {}, 'done'],
  ['Cancelled', {}, 'failed'],
  ['pending_approval', {}, 'person'],
  ['green', { completed: ['green'] }, 'done'],
  ['red', { failed: ['red'] }, 'failed'],
  ['amber', { completed: ['green'] }, 'unlisted'],
])('a job that is %s, with %j, is %s', (status, listed, verdict) => expect(judgeJob(listed, status)).toBe(verdict));

const job = object({ id: string, status: string });
const receipt = answers(object({ job_id: string }), 202);
const pathsWith = (changes, schema = job) => ({
  ...crud('/things', thing({ name: string, note: string }), changes),
  '/jobs/{job}': { get: answers(schema) },
});

/** The write is carried out when its job is read for the second time, unless that says `last`. */
function defer(api, route, reply, last = { status: 'done' }, wrap = (body) => body) {
  api.on(route, (_, next) => {
    let reads = 0;
    api.on('GET /jobs/*', async () => {
      reads += 1;
      if (reads === 2 && last.status !== 'failed') await next();
      return { body: wrap({ id: '9', ...(reads < 2 ? { status: 'running' } : last) }) };
    });
    return { status: 202, ...reply };
  });
}

describe.concurrent('a job that is named', () => {
  const CONFIGURED = { job: { id_from: 'ticket.ref', path: '/jobs/{id}', property: 'status', until: ['done'] } };
  const CASES = [
    ['by its id', receipt, undefined, { body: { job_id: 9 } }],
    ['by a name that ends in its id', receipt, undefined, { body: { job_id: 'jobs/9' } }],
    ['by a URL in the body', answers(undefined, 202), undefined, { body: { statusUri: '/jobs/9' } }],
    [
      'by a header',
      answers(undefined, 202, { headers: { 'X-Job-Id': { schema: string } } }),
      undefined,
      { headers: { 'x-job-id': '9' } },
    ],
    ['by being the answer', answers(job, 202), undefined, { body: { id: '9', status: 'queued' } }],
    ['where the config says', answers(undefined, 202), CONFIGURED, { body: { id: '9', ticket: { ref: '9' } } }],
  ];

  test.each(CASES)('%s is waited for, and its id is not taken for the object', async (_, accepted, entry, reply) => {
    const { api, tf, held } = await start(pathsWith({ post: accepted, put: accepted, delete: accepted }), entry);
    for (const id of ['8', '9']) api.objects.set(`/things/${id}`, { id, name: 'a' });
    for (const route of ['POST /things', `PUT ${PATH}`, `DELETE ${PATH}`]) defer(api, route, reply);
    await tf.apply({ name: 'a' });
    await tf.apply({ name: 'b' });
    expect([tf.state().id, held().name, tf.warnings()]).toEqual(['1', 'b', []]);
    await tf.destroy();
    expect([...api.objects.keys()]).toEqual(['/things/8', '/things/9']);
  });

  test('beside the object may have the same id, and is read in its wrapper', async () => {
    const { api, tf } = await start(
      pathsWith({ post: answers(object({ thing: thing(), job }), 201) }, object({ job })),
    );
    const body = { thing: { id: '1', name: 'a' }, job: { id: '1' } };
    defer(
      api,
      'POST /things',
      { status: 201, body },
      { status: 'failed', message: 'ended', error: { message: 'no room' } },
      (inner) => ({ job: inner }),
    );
    await expect(tf.apply({ name: 'a' })).rejects.toThrow('status is "failed". The API said: no room');
    expect(tf.state().id).toBe('1');
  });
});

describe.concurrent('a job', () => {
  async function updating(entry, id = 'id') {
    const started = await start(pathsWith({ put: receipt, id }), entry);
    started.api.on('POST /things', (request, next) =>
      next({ ...request, body: { ...request.body, id: id === 'id' ? '1' : 'a' } }),
    );
    await started.tf.apply({ name: 'a' }, within('2s'));
    return started;
  }
  const named = { body: { job_id: '9' } };

  test.each([
    { status: 'failed', error_message: 'quota reached' },
    { status: 'DONE', error: { errors: [{ code: 'QUOTA', message: 'quota reached' }] } },
  ])('that ends as %j fails the apply with its message, and state stays', async (last) => {
    const { api, tf } = await updating();
    defer(api, `PUT ${PATH}`, named, last);
    await expect(tf.apply({ name: 'b' })).rejects.toThrow('quota reached');
    expect(tf.state().name).toBe('a');
  });

  test.each([
    ['that runs on', undefined, 'running', /timed out.*The job of PUT.*"running"/],
    [
      'with a status that the config does not list',
      { job: { until: ['done'] } },
      'odd',
      /not listed.*"odd".*resources.things.job/,
    ],
  ])('%s says so', async (_, entry, status, message) => {
    const { api, tf } = await updating(entry);
    defer(api, `PUT ${PATH}`, named, { status });
    await expect(tf.apply({ name: 'b' }, within('2s'))).rejects.toThrow(message);
  });

  test.each([
    ['that may not be read', { status: 403 }, 'cannot be read'],
    ['that is no job after all', { status: 400 }, 'cannot be read'],
    ['that waits on a person', { body: { status: 'awaiting_approval' } }, 'waits on a person'],
  ])('%s is left, with a warning', async (_, reply, warning) => {
    const { api, tf } = await updating();
    api.on(`PUT ${PATH}`, async (_, next) => (await next()) && { status: 202, ...named });
    api.on('GET /jobs/9', reply);
    await tf.apply({ name: 'b' });
    expect(tf.warnings()).toEqual([expect.stringContaining(warning)]);
  });

  test('that was to rename the object, and failed, leaves it its id', async () => {
    const { api, tf } = await updating(undefined, 'name');
    api.objects.set('/things/b', { name: 'b', note: 'theirs' });
    defer(api, 'PUT /things/a', named, { status: 'failed' });
    await expect(tf.apply({ name: 'b' })).rejects.toThrow('then failed');
    await tf.destroy();
    expect([...api.objects.keys()]).toEqual(['/things/b']);
  });

  test.each([
    ['was cut short and then failed', { body: { status: 'running' } }],
    ['may not be read', { status: 403 }],
  ])("that was to take another object's name, and %s, never leads to that object", async (_, reply) => {
    const { api, tf } = await updating(undefined, 'name');
    api.objects.set('/things/b', { name: 'b', note: 'theirs' });
    api.first('PUT /things/a', { status: 202, ...named });
    api.on('GET /jobs/9', reply);
    await tf.apply({ name: 'b' }, within('1s')).catch(() => {});
    await tf.apply({ name: 'a', note: 'mine' });
    api.objects.delete('/things/a');
    await tf.refresh();
    expect([tf.state(), api.objects.get('/things/b').note]).toEqual([null, 'theirs']);
  });

  test('of a delete that is not seen to succeed leaves the wait for the object to go', async () => {
    const { api, tf } = await start(pathsWith({ delete: receipt }));
    await tf.apply({ name: 'a' }, within('1s'));
    api.on(`DELETE ${PATH}`, { status: 202, ...named });
    api.on('GET /jobs/9', { status: 403 });
    await expect(tf.destroy()).rejects.toThrow(/timed out.*still read/);
    expect(tf.state().id).toBe('1');
  });

  test('that fails with no message shows no secret of the object', async () => {
    const paths = {
      ...pathsWith(),
      ...crud('/things', thing({ name: string, link: { ...string, format: 'password' } }), { post: receipt }),
    };
    const { api, tf } = await start(paths);
    defer(api, 'POST /things', named, { status: 'failed', result: { link: 'db://root:hunter2' } });
    await expect(tf.apply({ name: 'a' })).rejects.toThrow('"link":"***"');
  });

  test('that renames the object after the apply has given up is followed by a later run', async () => {
    const { api, tf } = await updating(undefined, 'name');
    api.on('PUT /things/a', { status: 202, ...named });
    api.on('GET /jobs/9', { body: { status: 'running' } });
    await expect(tf.apply({ name: 'b' }, within('0.5s'))).rejects.toThrow('timed out');
    await tf.refresh();
    api.objects.delete('/things/a');
    api.objects.set('/things/b', { name: 'b' });
    await tf.refresh();
    expect(tf.state()).toMatchObject({ id: 'b', name: 'b' });
  });
});

describe.concurrent('an object that its job does not name', () => {
  async function creating() {
    const started = await start(pathsWith({ post: receipt }));
    started.api.objects.set('/things/old', { id: 'old', name: 'a' });
    started.api.on('POST /things', async (_, next) => (await next()) && { status: 202, body: { job_id: '9' } });
    started.api.on('GET /jobs/9', { body: { status: 'done' } });
    return started;
  }

  test('is told from its twins, which are made one at a time', async () => {
    const { tf, api } = await creating();
    const twins = [tf, tf.another(), tf.another()];
    await Promise.all(twins.map((twin, index) => twin.apply({ name: 'a', note: `n${index}` })));
    expect(twins.map((twin) => api.objects.get(`/things/${twin.state().id}`).note)).toEqual(['n0', 'n1', 'n2']);
  });

  test('is not guessed at when someone else has made its twin meanwhile', async () => {
    const { tf, api } = await creating();
    api.on('GET /jobs/9', (_, next) => api.objects.set('/things/theirs', { id: 'theirs', name: 'a' }) && next());
    await expect(tf.apply({ name: 'a' })).rejects.toThrow(/possibly created.*2 new objects/);
    expect(tf.state()).toBeNull();
  });

  test('is kept, to be destroyed, when its job has failed', async () => {
    const { tf, api } = await creating();
    api.on('GET /jobs/9', { body: { status: 'failed' } });
    await expect(tf.apply({ name: 'a' })).rejects.toThrow('then failed');
    await tf.destroy();
    expect([...api.objects.keys()]).toEqual(['/things/old']);
  });

  test("is not taken, in a later run, to be someone's second try", async () => {
    const { tf, api } = await creating();
    api.on('POST /things', { status: 202, body: { job_id: '9' } });
    api.on('GET /jobs/9', { body: { status: 'running' } });
    await expect(tf.apply({ name: 'a' }, within('0.5s'))).rejects.toThrow('timed out');
    api.on('GET /jobs/9', { body: { status: 'failed' } });
    api.objects.set('/things/theirs', { id: 'theirs', name: 'a' });
    await tf.destroy();
    expect([api.writes(), tf.warnings()]).toEqual([['POST /things'], ['The object was never found']]);
  });

  test.each([
    ['says so', receipt, { status: 'failed', error: 'it already exists' }],
    ['says so, where the spec has no job', answers(thing(), 201), { status: 'failed', error: 'it already exists' }],
    ['gives no reason', receipt, { status: 'failed' }],
    ['is cut short', receipt, { status: 'running' }],
  ])('is not the one that had its name already, when the job %s', async (_, post, body) => {
    const { api, tf } = await start(pathsWith({ post, id: 'name' }));
    api.objects.set('/things/a', { name: 'a' });
    api.on('POST /things', { status: 202, headers: { location: '/jobs/9' } });
    api.on('GET /jobs/9', { body });
    await expect(tf.apply({ name: 'a' }, within('1s'))).rejects.toThrow(/then failed|timed out/);
    api.on('GET /jobs/9', { body: { status: 'failed' } });
    if (tf.state()) await tf.destroy();
    expect(api.objects.has('/things/a')).toBe(true);
  });

  test.each([
    ['is kept once a running job has named it', { resource_id: '1' }, '1'],
    ['stops the next run, with advice, if nothing ever did', {}, undefined],
  ])('%s, and has since been forgotten', async (_, told, id) => {
    const { api, tf } = await start(pathsWith({ post: receipt, list: false }));
    api.on('POST /things', async (_, next) => (await next()) && { status: 202, body: { job_id: '9' } });
    api.on('GET /jobs/9', { body: { status: 'running', ...told } });
    await expect(tf.apply({ name: 'a' }, { timeouts: { create: '0.5s' } })).rejects.toThrow('timed out');
    api.on('GET /jobs/9', { status: 404 });
    if (id) await tf.refresh();
    else await expect(tf.refresh()).rejects.toThrow('terraform state rm');
    expect(tf.state().id).toBe(id ?? null);
  });

  test('needs no list where the config says where the job has it', async () => {
    const { tf, api } = await start(pathsWith({ post: receipt }, {}), {
      job: { id_from: 'job_id', path: '/jobs/{id}', result_from: 'made' },
    });
    api.on('POST /things', async (_, next) => (await next()) && { status: 202, body: { job_id: '9' } });
    api.on('GET /jobs/9', { body: { status: 'done', made: '/v1/things/1' } });
    await tf.apply({ name: 'a' });
    expect([tf.state().id, api.received('GET /things')]).toEqual(['1', []]);
  });
});
