import { expect, test } from 'vitest';
import { startApi } from '../../support/api.ts';
import { THING, withHooks } from '../../support/hooks.ts';
import { answers, crud, object, string, takes, thing } from '../../support/specs.ts';
import { callsOf, within } from '../../support/steps.ts';

const keyed = { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'x-key' } }, security: [{ key: [] }] };

test('request sees each attempt as it is sent, and its changes do not add up', async () => {
  const seen = [];
  const request = (own, { settings, resource, operation }) => {
    seen.push([own.method, own.url.pathname, own.headers['x-key'], own.body?.length, resource, operation]);
    own.headers['X-Tenant'] = `${settings.tenant} ${seen.length}`;
    own.url.searchParams.append('v', '2');
    if (own.json) own.json.name += '!';
  };
  const config = { provider: { arguments: { tenant: { default: 'zürich' } } } };
  const { api, tf } = await withHooks({ request }, { root: keyed, config, settings: { key: 'the-key' } });
  api.first('POST /things', { status: 429 });
  await tf.apply({ name: 'a' });
  expect(seen).toEqual([
    ['POST', '/things', 'the-key', 12, 'things', 'POST /things'],
    ['POST', '/things', 'the-key', 12, 'things', 'POST /things'],
    ['GET', '/things/1', 'the-key', undefined, 'things', 'GET /things/{id}'],
  ]);
  const { headers, rawQuery, body } = api.requests[1];
  expect([Buffer.from(headers['x-tenant'], 'latin1').toString(), rawQuery, body]).toEqual([
    'zürich 2',
    'v=2',
    { name: 'a!' },
  ]);
});

test('both see the request for a token', async () => {
  const seen = [];
  const flows = { clientCredentials: { tokenUrl: '/token', scopes: {} } };
  const { api, tf } = await withHooks(
    { request: ({ url }) => void seen.push(url.pathname), response: ({ status }) => void seen.push(status) },
    {
      root: { securitySchemes: { o: { type: 'oauth2', flows } }, security: [{ o: [] }] },
      settings: { client_id: 'me', client_secret: 'my-secret' },
    },
  );
  api.on('POST /token', { body: { access_token: 'a-token' } });
  await tf.apply({ name: 'a' });
  expect(seen).toEqual(['/token', 200, '/things', 201, '/things/1', 200]);
});

test.each([
  ['text for the body', (own) => Object.assign(own, { body: '{"name":"other"}' }), { name: 'other' }],
  ['new JSON', (own) => Object.assign(own, { json: { name: 'other' } }), { name: 'other' }],
  ['a returned copy', (own) => ({ ...own, body: Buffer.from('{"name":"other"}') }), { name: 'other' }],
  ['a stale length', (own) => Object.assign(own, { json: {}, headers: { ...own.headers, 'Content-Length': 99 } }), {}],
  ['a result that is no request', () => 'text', { name: 'a' }],
])('request may give %s', async (_, change, sent) => {
  const { api, tf } = await withHooks({ request: (own) => own.method === 'POST' && change(own) });
  await tf.apply({ name: 'a' });
  expect(api.bodies('POST /things')).toEqual([sent]);
});

test('a body that is signed after its JSON was changed is the one that is sent, with its numbers whole', async () => {
  const request = (own) => {
    if (!own.json) return;
    own.json.big = 2n ** 63n;
    own.headers.digest = Buffer.from(own.body).toString();
  };
  const { api, tf } = await withHooks({ request });
  await tf.apply({ name: 'a' });
  expect([api.requests[0].text, api.requests[0].headers.digest]).toEqual(
    Array(2).fill('{"big":9223372036854775808,"name":"a"}'),
  );
});

test('an id of dots still addresses the object when the URL is changed', async () => {
  const { api, tf } = await withHooks({ request: ({ url }) => url.searchParams.set('v', '2') });
  api.on('POST /things', { status: 201, body: { id: '..' } });
  api.on('GET /things/%2E%2E', { body: { id: '..', name: 'a' } });
  await tf.apply({ name: 'a' });
  expect(callsOf(api)).toEqual(['POST /things', 'GET /things/%2E%2E']);
});

test.each([
  [false, undefined],
  [true, 'signed'],
])('another origin gets what request adds only if it is trusted: %s', async (trusts, authorization) => {
  const other = await startApi();
  const request = (own) => {
    own.headers.authorization = 'signed';
    own.trusted ||= trusts;
  };
  const { api, tf } = await withHooks({ request });
  api.on('GET /things/1', { status: 307, headers: { location: `${other.url}/there` } });
  other.on('GET /there', { body: { id: '1', name: 'a' } });
  await tf.apply({ name: 'a' });
  expect([api.requests[1].headers.authorization, other.requests[0].headers.authorization]).toEqual([
    'signed',
    authorization,
  ]);
});

test('the two translate a value of another type, and the provider judges the answer as response leaves it', async () => {
  const hooks = {
    request({ json }) {
      if (json?.sizeGb) json.sizeGb += 'G';
    },
    response(own) {
      if (own.json?.sizeGb) own.json.sizeGb = Number.parseInt(own.json.sizeGb, 10);
      own.status = own.json?.code ?? own.status;
    },
  };
  const { api, tf, held } = await withHooks(hooks);
  api.first('POST /things', { body: { code: 429 } });
  await tf.apply({ sizeGb: 2 });
  expect([held().sizeGb, tf.warnings(), await tf.plan({ sizeGb: 2 })]).toEqual(['2G', [], undefined]);
  held().sizeGb = '3G';
  await tf.refresh();
  expect(tf.state().size_gb).toBe(3);
  api.on('GET /things/1', { body: { code: 404 } });
  await tf.refresh();
  expect(tf.state()).toBe(null);
});

const fail = () => {
  throw new Error('no');
};

test('the id in an answer reaches state although response throws on it', async () => {
  const { tf } = await withHooks({ response: fail });
  await expect(tf.apply({ name: 'a' })).rejects.toThrow(/The response hook failed: [^:]*: no$/);
  expect(tf.state().id).toBe('1');
});

test("a name that was only asked for does not, as it may be another object's", async () => {
  const named = thing({ name: string });
  const paths = {
    '/things/{name}': { get: answers(named), put: { ...takes(named), ...answers(named) }, delete: answers() },
  };
  const { api, tf } = await withHooks({ response: (own) => own.json?.code && fail() }, { paths });
  api.on('PUT /things/a', { body: { code: 17 } });
  await expect(tf.apply({}, { name: 'a' })).rejects.toThrow('possibly created');
  expect(tf.state()).toBe(null);
});

test('a request that fails was not sent, unless an attempt before it was', async () => {
  let attempts = 1;
  const post = { parameters: [{ name: 'Idempotency-Key', in: 'header', schema: string }] };
  const { api, tf } = await withHooks(
    { request: () => ++attempts % 2 === 0 && fail() },
    { paths: crud('/things', THING, { post }) },
  );
  await expect(tf.apply({ name: 'a' })).rejects.toThrow(/The request hook failed: [^:]*: no$/);
  expect(api.requests).toEqual([]);
  api.first('POST /things', 'cut');
  await expect(tf.apply({ name: 'a' })).rejects.toThrow('The request hook failed: the object was possibly created');
});

test.each([
  ['request', (own) => void Object.assign(own, { body: {} }), 'the body is an object'],
  ['request', (own) => void Object.assign(own, { url: 'file:///x' }), 'the URL is no http or https URL'],
  ['request', (own) => void Object.assign(own.headers, { a: 'b\nc' }), 'the header "a" has a character'],
  ['response', (own) => void Object.assign(own, { status: 'ok' }), 'the status is not from 200 to 599'],
  ['request', () => new Promise(() => {}), /timed out.*The request hook, at .* had not finished/s],
  ['response', () => new Promise(() => {}), /timed out.*The response hook, at .* had not finished/s],
])('%s is blamed for case %#', async (name, hook, message) => {
  const { tf } = await withHooks({ [name]: hook });
  await expect(tf.apply({ name: 'a' }, within('300ms'))).rejects.toThrow(message);
});

test('a credential that request adds, or that it hides, is masked where the API repeats it', async () => {
  const request = ({ headers }, { hide }) => {
    headers.authorization = 'Signed made-up-signature';
    hide('derived-value');
  };
  const { api, tf } = await withHooks({ request });
  api.on('POST /things', { status: 400, body: { message: 'bad made-up-signature of derived-value' } });
  await expect(tf.apply({ name: 'a' })).rejects.toThrow('bad *** of ***');
});

test("a login's session is masked before response sees it", async () => {
  const login = {
    post: {
      security: [],
      ...takes(object({ username: string, password: string })),
      ...answers(object({ ticket: string })),
    },
  };
  const response = ({ json, headers }) => Promise.reject(new Error(`${json.ticket} ${headers['x-auth-token']}`));
  const { api, tf } = await withHooks(
    { response },
    {
      paths: { ...crud('/things'), '/login': login },
      root: keyed,
      config: { login: { path: '/login', token_from: 'ticket' } },
      settings: { username: 'me', password: 'my-password' },
    },
  );
  api.on('POST /login', { body: { ticket: 'the-ticket' }, headers: { 'x-auth-token': 'the-header' } });
  await expect(tf.apply({ name: 'a' })).rejects.toThrow(/: \*{3} \*{3}$/);
});
