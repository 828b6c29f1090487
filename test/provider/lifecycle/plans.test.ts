import { describe, expect, test } from 'vitest';
import { UNKNOWN } from '../../../src/provider/values/value.ts';
import { startApi } from '../../support/api.ts';
import { simulateSpec } from '../../support/simulator.ts';
import { crud, integer, list, map, object, openapi, readOnly, string, thing } from '../../support/specs.ts';

describe("computed values in an update's plan", () => {
  const schema = thing({
    name: string,
    size: integer,
    host: readOnly(),
    url: readOnly(),
    state: readOnly(),
    updated_at: readOnly(),
    created_by: readOnly(object({ status: string })),
    status: readOnly(object({ address: string, phase: string })),
  });
  const store = (held) => ({
    ...held,
    host: 'h',
    url: `/${held.name}`,
    state: 'up',
    updated_at: String(Math.random()),
    created_by: { status: 'active' },
    status: { address: 'a', phase: `size ${held.size}` },
  });
  async function start(config) {
    const tf = await simulateSpec(openapi(crud('/things', schema)), await startApi({ store }), config);
    await tf.apply({ name: 'a', size: 1 });
    return tf;
  }
  const unknownIn = (fields, above = '') =>
    Object.entries(fields ?? {}).flatMap(([name, value]) =>
      value === UNKNOWN ? [above + name] : typeof value === 'object' ? unknownIn(value, `${above}${name}.`) : [],
    );
  const saying = (attributes) => ({ resources: { things: { attributes } } });

  test.each([
    [{}, ['host', 'state', 'status', 'updated_at', 'url']],
    [{ edition: 2 }, ['state', 'status.phase', 'updated_at']],
    [saying({ host: { stable: true }, status: { stable: true } }), ['state', 'updated_at', 'url']],
    [
      { edition: 2, ...saying({ id: { stable: false }, host: { stable: false }, state: { stable: true } }) },
      ['id', 'host', 'status.phase', 'updated_at'],
    ],
  ])('with %j, only %j are unknown', async (config, unknown) => {
    const tf = await start(config);
    const saved = await tf.savePlan({ name: 'a', size: 2 });
    expect(unknownIn(saved.state)).toEqual(unknown);
    await saved.apply();
    expect(await tf.plan({ name: 'a', size: 2 })).toBeUndefined();
  });

  test('one that moves is warned of, and is then unknown only when the same argument changes', async () => {
    const tf = await start({ edition: 2 });
    await tf.apply({ name: 'a', size: 2 });
    expect([tf.state().status.phase, tf.warnings()]).toEqual(['size 2', []]);
    await tf.apply({ name: 'b', size: 2 });
    expect(tf.warnings()).toEqual(['The update changed a computed value']);
    expect((await tf.savePlan({ name: 'b', size: 3 })).state.url).toBe('/b');
    expect((await tf.savePlan({ name: 'c', size: 2 })).state.url).toBe(UNKNOWN);
  });

  test('one that is said to be stable stays known all the same', async () => {
    const tf = await start(saying({ url: { stable: true } }));
    await tf.apply({ name: 'b', size: 1 });
    expect((await tf.savePlan({ name: 'c', size: 1 })).state.url).toBe('/b');
  });
});

describe('while the API holds something else than was configured', () => {
  async function start(key, schema, change) {
    const api = await startApi({ store: (held) => ({ ...held, [key]: change(held[key]) }) });
    return { api, tf: await simulateSpec(openapi(crud('/things', thing({ name: string, [key]: schema }))), api) };
  }

  test.each([
    ['access', string, 'private', () => 'public', 'access'],
    ['size', integer, 500, () => 100, 'size'],
    ['ratio', { type: 'number' }, 0.15, () => 0.2, 'ratio'],
    ['every', string, '1h', () => '30m', 'every'],
    ['note', string, 'mine', () => null, 'note'],
    ['inner', object({ a: string }), { a: 'x' }, () => ({ a: 'y' }), 'inner.a'],
    ['tags', list(string), ['a', 'b'], () => ['a'], 'tags[1]'],
    ['labels', map(string), { a: '1', b: '2' }, () => ({ a: '1' }), 'labels["b"]'],
    ['extra', { type: 'object' }, { a: 1 }, () => ({ a: 2 }), 'extra'],
  ])('every plan warns of %s', async (key, schema, value, change, place) => {
    const { tf } = await start(key, schema, change);
    const warning = `${place} is not as configured`;
    await tf.apply({ name: 'a', [key]: value });
    expect(tf.warnings()).toEqual(['The API stored a different value']);
    for (const name of ['a', 'a', 'b', 'b']) {
      await tf.apply({ name, [key]: value });
      expect(tf.warnings()).toEqual([warning]);
    }
  });

  test.each([
    ['host', string, 'Example.COM', (value) => `${value.toLowerCase()}.`],
    ['policy', string, '{"a": 1, "b": 2}', () => '{"b":2,"a":1}'],
    ['ratio', { type: 'number' }, 0.1, Math.fround],
    ['every', string, '1h', () => '1h0m0s'],
    ['address', string, '2001:0db8:0:0::1', () => '2001:db8::1/128'],
    ['starts', string, '2030-01-01T02:00:00.5+02:00', () => '2030-01-01 00:00:00'],
    ['seed', string, 's', () => undefined],
    ['password', string, 'hunter22', () => '$2b$10$abc'],
    ['api_token', string, 'hunter22', () => null],
    ['tags', list(string), ['a', 'a'], () => ['a']],
    ['labels', map(string), { Team: '1' }, () => ({ team: '1' })],
  ])('none warns of %s, which is the same in other words or withheld', async (key, schema, value, change) => {
    const { tf } = await start(key, schema, change);
    await tf.apply({ [key]: value });
    expect([await tf.plan({ [key]: value }), tf.warnings()]).toEqual([undefined, []]);
  });

  test('the warning ends when either side gives way', async () => {
    const { api, tf } = await start('access', string, () => 'public');
    await tf.apply({ access: 'private' });
    await tf.plan({ access: 'public' });
    expect(tf.warnings()).toEqual([]);
    api.objects.get('/things/1').access = 'private';
    expect([await tf.plan({ access: 'private' }), tf.warnings()]).toEqual([undefined, []]);
  });
});
