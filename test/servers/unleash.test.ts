import { afterAll, beforeAll, expect, test } from 'vitest';
import { clientOf, liveThrough, starterConfig, textOf } from '../support/life.ts';
import { startServer } from '../support/real-server.ts';
import { blocks, terraform } from '../support/terraform.ts';

const KEY = '*:*.secret';
let server;
let call;
beforeAll(async () => {
  server = await startServer('unleash');
  call = clientOf(`${server.url}/api/admin`, { authorization: KEY });
});
afterAll(() => server?.stop());

const provider = () =>
  terraform(textOf(server.spec), {
    config: starterConfig(),
    provider: `endpoint = "${server.url}"\napi_key = "${KEY}"`,
  });

const described = (rest, pathOf, outside = {}, wrap = (object) => object) => ({
  created: `${rest}; description = "first"`,
  updated: `${rest}; description = "second"`,
  read: (state) => call('GET', pathOf(state)),
  holds: [wrap({ description: 'first' }), wrap({ description: 'second' })],
  meddle: (state) => call('PUT', pathOf(state), { description: 'outside', ...outside }),
  importId: ({ id }) => id,
  gone: 404,
});

test('context fields, segments and tag types live their lives with the config that init writes', async () => {
  await liveThrough(await provider(), {
    'demo_context.a': described('name = "region"', () => '/context/region', { name: 'region' }),
    'demo_segment.a': described('name = "s"; constraints = []', ({ id }) => `/segments/${id}`, {
      name: 's',
      constraints: [],
    }),
    // Its answer is wrapped, and the spec does not say so.
    'demo_tag_type.a': described(
      'name = "team"',
      () => '/tag-types/team',
      {},
      (tagType) => ({ tagType }),
    ),
  });
});

test('an API token is known by its secret, so one of the same name is left alone', async () => {
  const theirs = await call('POST', '/api-tokens', { tokenName: 'ci', type: 'client', environment: 'development' });
  const tf = await provider();
  const applied = await tf.apply(
    blocks({ 'demo_api_token.a': 'token_name = "ci"; type = "client"; environment = "development"' }),
  );
  const { secret } = tf.state('demo_api_token.a');
  const listed = async () => (await call('GET', '/api-tokens/ci')).tokens.map((token) => token.secret).sort();
  expect(await listed()).toEqual([secret, theirs.secret].sort());
  expect(await tf.plan()).toEqual({});
  const destroyed = await tf.destroy();
  expect(await listed()).toEqual([theirs.secret]);
  expect(applied.stdout + destroyed.stdout).not.toContain(secret);
});
