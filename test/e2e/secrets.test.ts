import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { answers, crud, object, openapi, parameter, string, takes, thing } from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const PASSWORD = { ...string, format: 'password' };
const KEYS = {
  securitySchemes: {
    inHeader: { type: 'apiKey', in: 'header', name: 'X-Key' },
    inQuery: { type: 'apiKey', in: 'query', name: 'key' },
    inCookie: { type: 'apiKey', in: 'cookie', name: 'sid' },
    login: { type: 'http', scheme: 'basic' },
  },
  security: [{ inHeader: [], inQuery: [], inCookie: [], login: [] }],
};
const CREDENTIALS = {
  DEMO_IN_HEADER: 'hush-header',
  DEMO_IN_QUERY: 'hush query&',
  DEMO_IN_COOKIE: 'hush-cookie',
  DEMO_USERNAME: 'me',
  DEMO_PASSWORD: 'hush-password',
};

test('parallel calls share one OAuth token, and one refresh when it is refused', async () => {
  const api = await startApi();
  let issued = 0;
  api.on('POST /token', () => ({ body: { access_token: `token-${++issued}`, expires_in: 3600 } }));
  api.on('GET /things/*', ({ headers }, next) =>
    headers.authorization === 'Bearer token-1' ? { status: 401 } : next(),
  );
  const securitySchemes = {
    oauth: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token', scopes: { write: '' } } } },
  };
  const spec = openapi(crud('/things'), { securitySchemes, security: [{ oauth: ['write'] }] });
  await (await terraform(spec, { api, provider: 'client_id = "app"\nclient_secret = "s3cret"' })).apply(
    blocks({ 'demo_things.a': 'count = 8' }),
  );
  expect(api.received('POST /token').map(({ text, headers }) => [text, headers.authorization])).toEqual(
    Array(2).fill(['grant_type=client_credentials&scope=write', `Basic ${btoa('app:s3cret')}`]),
  );
  api.forget();
  await (await terraform(spec, { api, provider: 'oauth = "ready"' })).apply(blocks({ 'demo_things.a': '' }));
  expect(api.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer ready', 'Bearer ready']);
});

test('a refusal without credentials says which to set', async () => {
  const api = await startApi();
  api.on(/./, { status: 401 });
  const { errors } = await (await terraform(openapi(crud('/things'), KEYS), { api })).tryApply(
    blocks({ 'demo_things.a': '' }),
  );
  expect(errors[0]).toContain('set in_cookie and in_header and in_query and username and password');
});

test('credentials never go to another origin, by redirect, next link or Location', async () => {
  const [api, other] = [await startApi(), await startApi()];
  other.on(/./, ({ path }) => ({ body: path === '/page' ? [{ id: '2' }] : { id: '1', status: 'done' } }));
  api.on('GET /moved/*', ({ rawQuery }) => ({ status: 307, headers: { location: `${other.url}/there?${rawQuery}` } }));
  api.on('GET /paged', ({ rawQuery }) => ({
    body: [{ id: '1' }],
    headers: { link: `<${other.url}/page?${rawQuery}>; rel="next"` },
  }));
  api.on(
    'POST /slow',
    async (_, next) => (await next()) && { status: 202, headers: { location: `${other.url}/tasks/t` } },
  );
  api.on('POST /bounced', { status: 307, headers: { location: `${other.url}/bounced` } });
  const header = { parameters: [parameter('X-Session', 'header')] };
  const paths = {
    ...crud('/moved', thing(), { get: header }),
    ...crud('/paged'),
    ...crud('/slow', thing(), { post: answers(undefined, 202) }),
    ...crud('/bounced'),
  };
  const tf = await terraform(openapi(paths, KEYS), {
    api,
    env: CREDENTIALS,
    provider: 'headers = { X-More = "hush-more" }\nx_session = "hush-session"',
  });
  const { errors } = await tf.tryApply(
    blocks({
      'data.demo_moved_instance.a': 'id = "1"',
      'data.demo_paged_list.a': '',
      'demo_slow.a': '',
      'demo_bounced.a': '',
    }),
  );
  expect(errors).toEqual([expect.stringContaining('POST /bounced answered 307')]);
  expect(other.requests.map(({ path }) => path).sort()).toEqual(['/page', '/tasks/t', '/there']);
  const seenBy = ({ requests }) => JSON.stringify(requests.map(({ headers, rawQuery }) => [headers, rawQuery]));
  expect(seenBy(api)).toMatch(/hush/);
  expect(seenBy(other)).not.toMatch(/hush|Basic/);
});

test('no log or error shows a credential or a sensitive value, even when the API echoes them', async () => {
  const api = await startApi();
  api.on(/^PUT/, ({ text, rawQuery, headers }) => ({
    status: 400,
    text: `Bad: ${text} ${rawQuery} ${headers['x-key']} ${headers.cookie} ${headers.authorization}`,
  }));
  const tf = await terraform(
    openapi(crud('/things', thing({ name: string, password: PASSWORD, pin: PASSWORD })), KEYS),
    {
      api,
      env: {
        ...CREDENTIALS,
        TF_LOG: 'TRACE',
        NODE_DEBUG: 'http,net',
        TF_VAR_password: 'hush-"value"',
        TF_VAR_pin: 'hush-pin',
      },
    },
  );
  const configuration = (name) =>
    `variable "password" {}\nvariable "pin" {}\n${blocks({ 'demo_things.a': `name = "${name}"; password = var.password; pin_wo = var.pin; pin_wo_version = ${name.length}` })}`;
  const output = (await tf.apply(configuration('a'))).output + (await tf.tryApply(configuration('bb'))).output;
  expect(output).toContain('POST /things: 201');
  expect(output).toContain('The API said: Bad:');
  expect(output).not.toMatch(new RegExp(`hush|${btoa('me:hush-password')}`));
});

test('the write-only form stays out of the plan and the state, and is sent again when its version changes', async () => {
  const api = await startApi();
  const tf = await terraform(
    openapi(
      crud('/things', thing({ name: string, password: PASSWORD }, ['password']), {
        put: false,
        patch: takes(object({ name: string, password: PASSWORD })),
      }),
    ),
    { api },
  );
  const configuration = (name, version, password) =>
    blocks({ 'demo_things.a': `name = "${name}"; password_wo = "${password}"; password_wo_version = ${version}` });
  await tf.apply(configuration('a', 1, 'hush-1'));
  expect(await tf.plan(configuration('a', 1, 'hush-2'))).toEqual({});
  await tf.apply(configuration('b', 1, 'hush-2'));
  await tf.apply(configuration('b', 2, 'hush-3'));
  expect(api.bodies(/^P/)).toEqual([{ name: 'a', password: 'hush-1' }, { name: 'b' }, { password: 'hush-3' }]);
  expect(tf.read('terraform.tfstate') + atob(tf.instance('demo_things.a').private)).not.toContain('hush');
  expect((await tf.tryPlan(blocks({ 'demo_things.a': 'password = "a"; password_wo = "b"' }))).errors[0]).toContain(
    'not both',
  );
});
