import { expect, test } from 'vitest';
import { startApi } from '../../support/api.ts';
import { simulateSpec } from '../../support/simulator.ts';
import { crud, object, openapi, parameter, string, takes, thing } from '../../support/specs.ts';

const HEADER = { parameters: [parameter('Idempotency-Key', 'header', { required: true })] };
const keyOf = ({ headers, query, body }) => headers['idempotency-key'] ?? query.idempotency_key ?? body.idempotency_key;

/** The API carries out each key once. Its first answers are `faults`. */
async function start(changes, faults, settings) {
  const api = await startApi();
  const done = new Map();
  api.on('POST /things', async (request, next) => {
    if (!done.has(keyOf(request)))
      done.set(keyOf(request), await next({ ...request, body: request.body.thing ?? request.body }));
    return faults.shift() ?? done.get(keyOf(request));
  });
  const spec = openapi(crud('/things', thing(), changes));
  return { api, keys: (route) => api.received(route).map(keyOf), another: () => simulateSpec(spec, api, {}, settings) };
}

test.each([
  ['a header', HEADER],
  ['the query', { parameters: [parameter('idempotency_key', 'query', { required: true })] }],
  ['the body', takes(thing({ name: string, idempotency_key: string }, ['idempotency_key']))],
  [
    'the body, beside its envelope',
    takes(object({ thing: thing(), idempotency_key: string }, ['thing', 'idempotency_key'])),
  ],
])('with a key in %s, a create whose answer is lost is repeated, and each object has its own', async (_, post) => {
  const { api, keys, another } = await start({ post }, ['cut']);
  for (const name of ['a', 'b']) await (await another()).apply({ name });
  const [first, repeated, second] = keys('POST /things');
  expect([...api.objects.values()].map(({ name }) => name)).toEqual(['a', 'b']);
  expect(first).toMatch(/^[\da-f-]{36}$/);
  expect([repeated === first, second === first]).toEqual([true, false]);
});

test('a conflict after a lost answer is waited out', async () => {
  const { api, another } = await start({ post: HEADER }, [{ status: 504 }, { status: 409 }]);
  const tf = await another();
  await tf.apply({ name: 'a' });
  expect([tf.state().id, api.objects.size]).toEqual(['1', 1]);
});

test('a refusal after a lost answer still leaves the object possibly created', async () => {
  const { another } = await start({ post: HEADER }, ['cut', { status: 400 }]);
  await expect((await another()).apply({ name: 'a' })).rejects.toThrow('possibly created');
});

test('one key for the whole provider is passed over, as it would make all calls one', async () => {
  const { api, keys, another } = await start({ post: HEADER, put: HEADER }, [], { idempotency_key: 'same' });
  const tf = await another();
  for (const name of ['a', 'b', 'c']) await tf.apply({ name });
  expect(new Set([...keys(/^(POST|PUT)/), 'same']).size).toBe(4);
  expect(api.objects.get('/things/1').name).toBe('c');
});

test("a resource's own key is sent as it is", async () => {
  const { keys, another } = await start({ post: takes(thing({ name: string, idempotency_key: string })) }, ['cut']);
  await (await another()).apply({ name: 'a', idempotency_key: 'mine' });
  expect(keys('POST /things')).toEqual(['mine', 'mine']);
});

test.each([
  ['is a setting, unless the spec says more', undefined, 'undefined'],
  ['is a key if the spec says so, and is not sent back', 'Makes it safe to retry.', 'string'],
])('a property of that name that the object keeps %s', async (_, description, sent) => {
  const api = await startApi();
  const tf = await simulateSpec(
    openapi(crud('/things', thing({ name: string, idempotency_key: { ...string, description } }))),
    api,
  );
  for (const name of ['a', 'b']) await tf.apply({ name });
  expect(api.bodies(/^(POST|PUT)/).map((body) => typeof body.idempotency_key)).toEqual([sent, 'undefined']);
});
