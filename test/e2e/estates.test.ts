import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { pagedList, servePages } from '../support/estate.ts';
import { crud, openapi, readOnly, string, thing } from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

test('a plan of many objects is answered by their list, waits out a 403, and still sees each change', async () => {
  const api = await startApi();
  servePages(api, { size: 20 });
  const spec = openapi(crud('/things', thing(), { list: pagedList(thing()) }));
  const tf = await terraform(spec, { api, config: { edition: 2 }, provider: 'requests_per_second = 500' });
  const many = blocks({ 'demo_things.a': 'count = 60; name = format("n%d", count.index)' });
  await tf.apply(many);
  api.objects.get('/things/30').name = 'meddled';
  api.objects.delete('/things/31');
  api.first('GET /things', { status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1' } });
  api.forget();
  await tf.apply(many);
  expect(api.writes().sort()).toEqual(['POST /things', 'PUT /things/30']);
  expect(api.requests.length).toBeLessThan(20);
});

test('a data source shares no list from before the write that it depends on had settled', async () => {
  const api = await startApi({ store: (own) => ({ ...own, status: 'creating' }) });
  const reads = new Map();
  api.on('GET /things/*', ({ path }, next) => {
    const held = api.objects.get(path);
    reads.set(path, (reads.get(path) ?? 0) + 1);
    if (reads.get(path) > (held.name === 'slow' ? 3 : 1)) held.status = 'ready';
    return next();
  });
  const own = thing({ name: string, status: readOnly({ ...string, enum: ['creating', 'ready'] }) });
  const tf = await terraform(openapi(crud('/things', own)), { api });
  await tf.apply(
    blocks({
      'demo_things.fast': 'name = "fast"',
      'demo_things.slow': 'name = "slow"',
      'data.demo_things_list.early': 'depends_on = [demo_things.fast]',
      'data.demo_things_list.late': 'depends_on = [demo_things.slow]',
    }),
  );
  expect(tf.state('data.demo_things_list.late').items.map(({ status }) => status)).toEqual(['ready', 'ready']);
});
