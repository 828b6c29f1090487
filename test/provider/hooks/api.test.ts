import { expect, test } from 'vitest';
import { startApi } from '../../support/api.ts';
import { THING, withThingHooks } from '../../support/hooks.ts';
import { crud, parameter } from '../../support/specs.ts';
import { callsOf, within } from '../../support/steps.ts';

const root = { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'x-key' } }, security: [{ key: [] }] };
const common = { parameters: [parameter('X-Version', 'header'), parameter('project', 'query')] };
const paths = crud('/{org}/things', THING, { id: 'thingId', post: common, get: common, put: common, delete: common });

/** Runs `use` in the update of an object, with only its own calls on record. */
async function using(use, prepare = () => {}, local = {}) {
  let result;
  const update = async (context, next) => {
    started.api.forget();
    result = await use(context.api, context);
    calls.push(...started.api.requests);
    return next();
  };
  const calls = [];
  const settings = { key: 'the-key', x_version: '7' };
  const started = await withThingHooks({ update }, { paths, root, settings });
  const address = { org: 'a/b', project: 'team' };
  await started.tf.apply({ name: 'a' }, address);
  prepare(started.api);
  await started.tf.apply({ name: 'b' }, { ...address, ...local });
  return { result, calls };
}

test("a call has the provider's credentials and what all of the resource's calls have", async () => {
  const options = { params: { verb: 'a b' }, query: { n: [1, 2], none: undefined }, headers: { 'X-Own': 'own' } };
  const { result, calls } = await using(
    (api) => api.post('/{org}/things/{thingId}/{verb}?was={name}', { size: 2n ** 60n }, options),
    (api) => api.on(/a%20b$/, { text: '{"done":1152921504606846977}' }),
  );
  expect(result).toEqual({ done: 2n ** 60n + 1n });
  expect(calls).toMatchObject([
    {
      path: '/a%2Fb/things/1/a%20b',
      rawQuery: 'project=team&was=b&n=1&n=2',
      text: '{"size":1152921504606846976}',
      headers: { 'x-key': 'the-key', 'x-version': '7', 'x-own': 'own', 'content-type': 'application/json' },
    },
  ]);
});

test('text is sent as it is, and comes back as text', async () => {
  const { result, calls } = await using(
    (api) => api.put('/file', '<a/>', { headers: { 'Content-Type': 'text/xml' } }),
    (api) => api.on('PUT /file', { text: '<ok/>' }),
  );
  expect([result, calls[0].text, calls[0].headers['content-type']]).toEqual(['<ok/>', '<a/>', 'text/xml']);
});

test.each([
  ['a GET after a 503', (api) => api.get('/x'), { status: 503 }, 2],
  ['a POST after a 429', (api) => api.post('/x'), { status: 429 }, 2],
  [
    'a POST while the API is busy',
    (api) => api.post('/x'),
    { status: 409, body: { message: 'operation in progress' } },
    2,
  ],
  ['a POST that says that it may be', (api) => api.post('/x', {}, { repeatable: true }), { status: 500 }, 2],
  ['no other POST after a 500', (api) => api.post('/x').catch(({ status }) => status), { status: 500 }, 1],
])('it repeats %s', async (_, use, first, count) => {
  const { calls } = await using(use, (api) => api.on(/ \/x$/, { body: {} }) && api.first(/ \/x$/, first));
  expect(calls.filter(({ path }) => path === '/x')).toHaveLength(count);
});

test.each([
  [undefined, ['POST /x', 'GET /jobs/1', 'GET /jobs/1']],
  [false, ['POST /x']],
])('a write waits for its job, unless wait is false: %s', async (wait, made) => {
  const { calls } = await using(
    (api) => api.post('/x', {}, { wait }),
    (api) => {
      api.on('POST /x', { status: 202, headers: { location: '/jobs/1' } });
      api.first('GET /jobs/1', { body: { status: 'running' } }, { body: { status: 'succeeded' } });
    },
  );
  expect(callsOf({ requests: calls })).toEqual(made);
});

test('a refusal has its status and JSON, and request gives any answer', async () => {
  const { result } = await using(
    async (api) => [
      await api.get('/x').catch(({ status, json }) => ({ status, json })),
      await api.request('GET', '/x'),
    ],
    (api) => api.on('GET /x', { status: 400, headers: { etag: 'e' }, body: { code: 7 } }),
  );
  expect(result).toMatchObject([
    { status: 400, json: { code: 7 } },
    { status: 400, json: { code: 7 }, headers: { etag: 'e' } },
  ]);
});

test('a link to another origin gets no credentials', async () => {
  const other = await startApi();
  other.on('GET /x', { body: {} });
  await using((api) => api.get(`${other.url}/x?a=1`, { query: { b: 2 } }));
  expect([other.requests[0].rawQuery, other.requests[0].headers['x-key']]).toEqual(['a=1&b=2', undefined]);
});

test.each([
  [(api) => api.delete('/things/{other}'), '{other} in /things/{other} has no value'],
  [(api) => api.delete('/things/{id}', { params: { id: '' } }), '{id} in /things/{id} has no value'],
  [(api) => api.post('http://127.0.0.1:1/x'), 'Only a GET takes a whole URL'],
  [(api) => api.post('/x', { size: NaN }), 'body.size is NaN'],
  [(api) => api.get(undefined), 'The path is undefined'],
  [
    (api) => api.get('/absent?token=hunter22'),
    /GET \/absent answered 404.*That was for the update hook of things, at/s,
  ],
  [(api) => api.get('/echo', { headers: { 'x-admin-token': 'own-token' } }), 'bad ***'],
  [(api) => Promise.all([api.get('/absent'), api.waitFor('ever', () => false)]), /^(?!.*timed out).*404/s],
  [(api) => api.waitFor('the tide', () => false), /timed out.*It was waiting for the tide\./s],
  [
    (_, { signal }) => new Promise((_, reject) => signal.addEventListener('abort', () => reject(new Error('x')))),
    'timed out',
  ],
])('a mistake is told: case %#', async (use, message) => {
  await expect(
    using(use, (api) => api.on('GET /echo', { status: 400, body: { message: 'bad own-token' } }), within('500ms')),
  ).rejects.toThrow(message);
});

test('a call after the end of its hook is not sent', async () => {
  let kept;
  const { api, tf } = await withThingHooks({
    create(context, next) {
      kept = context.api;
      return next();
    },
  });
  await tf.apply({ name: 'a' });
  kept.delete('/things/{id}');
  await tf.refresh();
  expect(api.writes()).toEqual(['POST /things']);
});
