import { afterAll, beforeAll, expect, test } from 'vitest';
import { clientOf, liveThrough, starterConfig, textOf } from '../support/life.ts';
import { startServer } from '../support/real-server.ts';
import { blocks, terraform } from '../support/terraform.ts';

let server;
let call;
beforeAll(async () => {
  server = await startServer('lxd');
  call = clientOf(`${server.url}/1.0`);
});
afterAll(() => server?.stop());

const provider = (config) => terraform(textOf(server.spec), { config, provider: `endpoint = "${server.url}"` });

const described = (collection, name, more = '', query = '') => ({
  created: `name = "${name}"; description = "first"; ${more}`,
  updated: `name = "${name}"; description = "second"; ${more}`,
  read: () => call('GET', `/${collection}/${name}${query}`),
  holds: [{ metadata: { description: 'first' } }, { metadata: { description: 'second' } }],
  meddle: () => call('PATCH', `/${collection}/${name}${query}`, { description: 'outside' }),
  importId: ({ id }) => id + query,
  gone: 404,
});

test('objects under "metadata" live their lives with the config that init writes, also in a project', async () => {
  await call('POST', '/projects', { name: 'team' });
  // One of the same name outside the project, which nothing may touch.
  await call('POST', '/profiles', { name: 'web', description: 'theirs' });
  await liveThrough(await provider(starterConfig()), {
    'demo_project.a': described('projects', 'shop'),
    'demo_profile.a': described('profiles', 'small', 'config = { "limits.cpu" = "2" }'),
    'demo_profile.b': described('profiles', 'web', 'project = "team"', '?project=team'),
    'demo_network_acl.a': described('network-acls', 'web', 'ingress = [{ action = "allow", state = "enabled" }]'),
    'demo_network_zone.a': described('network-zones', 'a.example'),
  });
  expect(await call('GET', '/profiles/web')).toMatchObject({ metadata: { description: 'theirs' } });
});

test('without an edition, a profile keeps its attributes and an outside change is undone', async () => {
  const tf = await provider();
  await tf.apply(blocks({ 'demo_profiles.a': 'name = "old"; description = "mine"' }));
  expect(tf.state('demo_profiles.a')).toMatchObject({ status: 'Success', metadata: { description: 'mine' } });
  await call('PATCH', '/profiles/old', { description: 'outside' });
  expect((await tf.apply()).actions).toEqual({ 'demo_profiles.a': 'update' });
  expect(await call('GET', '/profiles/old')).toMatchObject({ metadata: { description: 'mine' } });
});
