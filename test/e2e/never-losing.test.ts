import { expect, test } from 'vitest';
import { NOT_FOUND, startApi } from '../support/api.ts';
import { answers, crud, openapi, readOnly, string, thing, x } from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const HTML = { headers: { 'content-type': 'text/html' }, text: '<!doctype html><title>Sign in</title>' };
const specOf = (names) => openapi(Object.assign({}, ...names.map((name) => crud(`/${name}`))));
const each = (names, body = 'name = "a"') => blocks(Object.fromEntries(names.map((name) => [`demo_${name}.a`, body])));
const failedIn = ({ diagnostics }) =>
  diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ address }) => address.slice(5, -2))
    .sort();

test('once create has answered, the id reaches state whatever the read back meets', async () => {
  const faults = {
    broken: { status: 500 },
    cut: 'cut',
    denied: { status: 403 },
    garbled: { text: '{"id' },
    stalled: 'stall',
  };
  const names = Object.keys(faults);
  const api = await startApi();
  const removals = names.map((name) => api.on(`GET /${name}/*`, faults[name]));
  const tf = await terraform(specOf(names), { api, provider: 'max_retries = 1' });
  expect(failedIn(await tf.tryApply(each(names, 'timeouts {; create = "1s"; }')))).toEqual(names);
  for (const name of names)
    expect(tf.instance(`demo_${name}.a`)).toMatchObject({ status: 'tainted', attributes: { id: '1' } });
  for (const remove of removals) remove();
  await tf.destroy();
  expect(api.objects.size).toBe(0);
});

test('a read just after create tolerates a short 404', async () => {
  const api = await startApi();
  api.first('GET /things/1', NOT_FOUND, NOT_FOUND);
  const tf = await terraform(specOf(['things']), { api });
  await tf.apply(each(['things']));
  expect(api.requests.map(({ method }) => method)).toEqual(['POST', 'GET', 'GET', 'GET']);
});

// Windows has no way to send one process Ctrl-C.
test.skipIf(process.platform === 'win32')(
  'Ctrl-C keeps an object that is being polled, and one whose create is under way',
  async () => {
    const job = thing({ status: readOnly(), name: string });
    const polled = x({
      'resource-poll-enabled': true,
      'resource-poll-pending-statuses': 'working',
      'resource-poll-completed-statuses': 'ready',
    });
    const api = await startApi({ store: (held) => ({ ...held, status: 'working' }) });
    const tf = await terraform(
      openapi({ ...crud('/jobs', job, { post: answers(job, 201, polled) }), ...crud('/things') }),
      { api },
    );
    const applying = tf.tryApply(each(['jobs', 'things']));
    const stopping = new Promise((resolve) =>
      applying.child.stdout.on('data', (chunk) => /Interrupt|Stopping/.test(chunk) && resolve()),
    );
    api.on('POST /things', async (_, next) => {
      await expect.poll(() => api.received('GET /jobs/1').length, { timeout: 30_000 }).toBeGreaterThan(0);
      applying.child.kill('SIGINT');
      await stopping;
      return next();
    });
    expect((await applying).code).toBe(1);
    expect([tf.state('demo_jobs.a').id, tf.state('demo_things.a').id]).toEqual(['1', '1']);
  },
);

test('a create that times out while its task runs is picked up by the next run', async () => {
  const api = await startApi();
  api.on('POST /things', async (_, next) => (await next()) && { status: 202, headers: { location: '/tasks/t' } });
  api.on('GET /tasks/t', { body: { status: 'running' } });
  const tf = await terraform(openapi(crud('/things', thing(), { post: answers(undefined, 202) })), { api });
  expect(failedIn(await tf.tryApply(each(['things'], 'timeouts {; create = "0.5s"; }')))).toEqual(['things']);
  api.on('GET /tasks/t', { body: { status: 'done', resource_id: '1' } });
  await tf.destroy();
  expect(api.writes()).toEqual(['POST /things', 'DELETE /things/1']);
});

test('only a sure sign of absence drops an object', async () => {
  const unsure = {
    unauthorised: { status: 401 },
    forbidden: { status: 403 },
    failing: { status: 503 },
    garbage: { text: 'oops' },
    blank: { text: '' },
    login: HTML,
    gateway: { ...HTML, status: 404 },
    moved: { status: 302, headers: { location: '/sign-in' } },
    apology: { body: { error: 'try later' } },
    cut: 'cut',
  };
  const sure = {
    missing: NOT_FOUND,
    gone: { status: 410 },
    plain: { status: 404, text: 'Not Found' },
    paged: { ...HTML, status: 404 },
  };
  const names = Object.keys({ ...unsure, ...sure });
  const api = await startApi();
  const tf = await terraform(specOf(names), { api, provider: 'max_retries = 0' });
  await tf.apply(each(names));
  api.on('GET /gateway', unsure.gateway);
  const removals = Object.entries(unsure).map(([name, reply]) => api.on(`GET /${name}/*`, reply));
  expect(failedIn(await tf.tryApply())).toEqual(Object.keys(unsure).sort());
  for (const remove of removals) remove();
  for (const [name, reply] of Object.entries(sure)) api.on(`GET /${name}/*`, reply);
  expect(await tf.plan()).toEqual(Object.fromEntries(Object.keys(sure).map((name) => [`demo_${name}.a`, 'create'])));
});

test('a failed update or delete keeps the old state, and deleting what is gone succeeds', async () => {
  const api = await startApi();
  const tf = await terraform(specOf(['changed', 'kept', 'vanished']), { api, provider: 'max_retries = 0' });
  await tf.apply(each(['changed', 'kept', 'vanished']));
  api.on(/^(PUT \/changed|DELETE \/kept)/, { status: 500 });
  api.objects.delete('/vanished/1');
  const { errors } = await tf.tryApply(each(['changed'], 'name = "b"'), '-refresh=false');
  expect(errors.map((text) => text.split(' answered 500')[0]).sort()).toEqual([
    'DELETE /kept/{id}',
    'PUT /changed/{id}',
  ]);
  expect(['changed', 'kept', 'vanished'].map((name) => tf.state(`demo_${name}.a`)?.name)).toEqual([
    'a',
    'a',
    undefined,
  ]);
  expect(await tf.plan()).toEqual({ 'demo_changed.a': 'update', 'demo_kept.a': 'delete' });
});

test('a create that may have worked is never repeated, and is reported as possibly created', async () => {
  const faults = { broken: { status: 502 }, cut: 'cut', silent: { status: 201 }, stalled: 'stall' };
  const api = await startApi();
  for (const [name, reply] of Object.entries(faults)) api.on(`POST /${name}`, reply);
  api.on('POST /refused', { status: 422 });
  const names = [...Object.keys(faults), 'refused'];
  const { diagnostics } = await (await terraform(specOf(names), { api, provider: 'request_timeout = "1s"' })).tryApply(
    each(names),
  );
  expect(api.writes().sort()).toEqual(names.map((name) => `POST /${name}`).sort());
  expect(failedIn({ diagnostics: diagnostics.filter(({ summary }) => summary.endsWith('possibly created')) })).toEqual(
    Object.keys(faults),
  );
});
