import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import {
  crud,
  integer,
  LATEST,
  list,
  object,
  oneOf,
  openapi,
  parameter,
  string,
  takes,
  thing,
} from '../support/specs.ts';
import { blocks, imports, terraform } from '../support/terraform.ts';

const kind = (type, rest, required = []) =>
  object({ type: oneOf(type), name: string, seed: string, ...rest }, ['type', ...required]);
const record = { oneOf: [kind('A', {}), kind('MX', { priority: integer }, ['priority'])] };
const scoped = { parameters: [parameter('project', 'query')] };
const spec = openapi({
  ...crud('/saas'),
  ...crud('/saas/{id}/records', thing({ type: string, name: string, priority: integer }), {
    id: 'record',
    post: takes(record),
    put: false,
  }),
  ...crud('/alerts', thing({ to: { oneOf: [string, list(string)] } })),
  ...crud('/profiles', thing(), { post: scoped, get: scoped, put: scoped, delete: scoped }),
});
const merged = (rest) =>
  blocks({
    'demo_saas_record.a': `saas_id = "s"; type = "MX"; name = "mail"; seed = "never read"; ${rest}`,
    'demo_alert.a': 'to = ["ann"]',
  });

test('state carries over to edition 2, whose merged arguments are checked in the plan', async () => {
  const api = await startApi({ view: ({ seed: _, ...held }) => held });
  const tf = await terraform(spec, { api, config: { naming: 'singular' } });
  await tf.apply(
    blocks({
      'demo_saa_record.a': 'saa_id = "s"; mx = { name = "mail", seed = "never read", priority = 10 }',
      'demo_alert.a': 'to = { string = "ann" }',
    }),
  );
  await tf.upgrade(spec, LATEST);
  const moved = 'moved {\n from = demo_saa_record.a\n to = demo_saas_record.a\n}\n';
  api.forget();
  await tf.apply(moved + merged('priority = 10'));
  expect(api.writes()).toEqual([]);
  expect(tf.state('demo_saas_record.a')).toMatchObject({ saas_id: 's', type: 'MX', seed: 'never read', mx: null });

  const { errors } = await tf.fresh().tryPlan(merged(''));
  expect(errors).toEqual(['The arguments do not go together: With type = "MX", set priority.']);
});

test('an object that was imported from a scope is not looked for outside it', async () => {
  const api = await startApi();
  api.objects.set('/profiles/p', { id: 'p', name: 'n' });
  const tf = await terraform(spec, { api, config: LATEST });
  const { errors } = await tf.tryPlan(
    `${imports({ 'demo_profile.a': 'p?project=a%26b' })}\n${blocks({ 'demo_profile.a': 'name = "n"' })}`,
  );
  expect(errors.join()).toContain('It was imported with project = "a&b"');
  expect(api.requests.map(({ query }) => query)).toEqual([{ project: 'a&b' }]);
});
