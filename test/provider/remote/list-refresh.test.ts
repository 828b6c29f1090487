import { describe, expect, test } from 'vitest';
import { startApi } from '../../support/api.ts';
import { changedIn, estate, named, pagedList, servePages } from '../../support/estate.ts';
import {
  boolean,
  compileClean,
  crud,
  integer,
  list,
  object,
  openapi,
  parameter,
  readOnly,
  string,
  thing,
} from '../../support/specs.ts';

const THING = thing({
  name: string,
  note: string,
  locked: boolean,
  tags: list(string),
  rules: list(object({ port: integer, hosts: list(string) })),
  token: string,
  access: object({ public: boolean, mode: string }),
  ip: readOnly(),
  created_at: readOnly(),
  updated_at: readOnly(),
});
const without =
  (...keys) =>
  (own) =>
    Object.fromEntries(Object.entries(own).filter(([key]) => !keys.includes(key)));

async function applied(configs, { entry, store, parameters = [], edition = 2, item = THING, ...pages } = {}) {
  const api = await startApi({ store });
  servePages(api, { size: 10, ...pages });
  const paths = crud('/things', THING, { list: pagedList(item, ...parameters) });
  const all = await estate(api, paths, { edition, resources: entry && { things: entry } });
  await all.apply(configs);
  const held = (index) => api.objects.get(`/things/${all.members[index].state().id}`);
  return { api, all, held };
}

describe('the calls of a plan', () => {
  test.each([
    ['50 objects', 50, {}, {}, 10],
    ['4 objects', 4, {}, {}, 4],
    ['with the argument off', 50, {}, { list_refresh: false }, 50],
    ['with the config off', 50, { entry: { refresh_from: false } }, {}, 50],
    ['in edition 1', 50, { edition: 1 }, {}, 50],
    ['in edition 1 with the config on', 50, { edition: 1, entry: { refresh_from: {} } }, {}, 10],
    [
      'where the pages may be larger',
      50,
      { parameters: [parameter('per_page', 'query', { schema: { ...integer, maximum: 25 } })] },
      {},
      7,
    ],
  ])('%s', async (_, count, habits, settings, most) => {
    const { api, all } = await applied(named(count), habits);
    expect(changedIn(await all.plan(named(count), settings))).toEqual([]);
    expect(api.requests.length).toBeLessThanOrEqual(most + 2);
    expect(api.requests.length).toBeGreaterThanOrEqual(most);
  });

  test.each([
    [5, false, 10],
    [30, false, 60],
    [30, true, 31],
  ])('%i at the end of a long list (which tells its length: %s) take at most %i', async (count, hasTotal, most) => {
    const { api, all } = await applied(named(count), { hasTotal });
    const own = [...api.objects];
    api.objects.clear();
    for (let id = 0; id < 2000; id += 1) api.objects.set(`/things/x${id}`, { id: `x${id}`, name: 'x' });
    for (const [path, held] of own) api.objects.set(path, held);
    expect(changedIn(await all.plan(named(count)))).toEqual([]);
    expect(api.requests.length).toBeLessThanOrEqual(most);
  });

  test.each([[{ status: 403 }], [{ status: 500 }], ['cut'], [{ text: '<html>' }], [{ body: ['/things/1'] }]])(
    'a list that answers %j costs one call',
    async (reply) => {
      const { api, all } = await applied(named(20));
      api.on('GET /things', reply);
      expect([changedIn(await all.plan(named(20))), api.requests.length]).toEqual([[], 21]);
    },
  );
});

describe('a list hides no change', () => {
  const always = (fields) => (own) => ({ ...own, ...fields });
  const RULES = [{ port: 1, hosts: [] }];

  test.each([
    ['that it shows', { note: 'a' }, undefined, { note: 'b' }],
    ['to what it lacks', { note: 'a' }, without('note'), { note: 'b' }],
    ['to an empty value that it lacks', { note: '' }, without('note'), { note: 'b' }],
    ['to a flag that it lacks', { locked: false }, without('locked'), { locked: true }],
    ['to a list that it always shows as empty', { tags: [] }, always({ tags: [] }), { tags: ['a'] }],
    ['to a value that it always shows as null', { note: '' }, always({ note: null }), { note: 'b' }],
    [
      "to a member of a list's item",
      { rules: RULES },
      always({ rules: RULES }),
      { rules: [{ port: 1, hosts: ['a'] }] },
    ],
    [
      'to a flag in an object, which it lacks',
      { access: { public: false } },
      (own) => ({ ...own, access: own.id === '1' ? { mode: 'm' } : {} }),
      { access: { public: true } },
    ],
    ['to a secret that it masks', { token: 'one' }, always({ token: '****' }), { token: 'two' }],
  ])('%s', async (_, more, show, change) => {
    const { all, held } = await applied(named(30, more), { show });
    Object.assign(held(25), change);
    expect(changedIn(await all.plan(named(30, more)))).toEqual([25]);
  });

  test('by having an object that is gone, or marked as deleted', async () => {
    const { api, all, held } = await applied(named(30));
    held(20).deleted = true;
    api.objects.delete(`/things/${held(25).id}`);
    expect(changedIn(await all.plan(named(30)))).toEqual([20, 25]);
  });

  test('once a write has been made since it was fetched', async () => {
    const { all, held } = await applied(named(20));
    await all.run({}, async () => {
      for (const member of all.members.slice(0, 18)) await member.refresh();
      held(19).name = 'meddled';
      await all.members[0].another().apply({ name: 'new' });
      expect(await all.members[19].plan({ name: 'n19' })).toContain('meddled');
    });
  });
});

describe('a computed value that the list lacks', () => {
  test.each([
    ['is read', 'ip', { ip: 'a' }, undefined, false],
    ['is kept while the stamp is', 'ip', { ip: 'a', updated_at: 't1' }, undefined, true],
    [
      'is read where the config doubts the stamp',
      'ip',
      { ip: 'a', updated_at: 't1' },
      { refresh_from: { stamp: false } },
      false,
    ],
    ['is kept if it is set once', 'created_at', { created_at: 't0' }, undefined, true],
    ['is kept if the config says that it is stable', 'ip', { ip: 'a' }, { attributes: { ip: { stable: true } } }, true],
  ])('%s', async (_, key, fields, entry, isSpared) => {
    const { api, all, held } = await applied(named(30), {
      entry,
      store: (own) => ({ ...own, ...fields }),
      show: without(key),
    });
    if (fields.updated_at) Object.assign(held(25), { ip: 'b', updated_at: 't2' });
    const plans = await all.plan(named(30));
    expect([api.requests.length < 15, plans[25].state[key]]).toEqual([isSpared, held(25)[key]]);
  });
});

test('a value that no object had shows up, where the spec says that the list leaves it out', async () => {
  const { all, held } = await applied(named(30), { item: thing(), show: without('ip') });
  held(25).ip = 'a';
  expect((await all.plan(named(30)))[25].state.ip).toBe('a');
});

describe('a stamp vouches only for what state has taken', () => {
  const stamped = (own) => ({ ...own, ip: `ip of ${own.name}`, updated_at: `time of ${own.name}` });

  test('and not for a value that an update moved against its plan', async () => {
    const { all } = await applied(named(30), { store: stamped, show: without('ip') });
    const renamed = named(30).with(25, { name: 'new' });
    await all.apply(renamed);
    expect((await all.plan(renamed))[25].state.ip).toBe('ip of new');
  });

  test('and not for an attribute that a new release has added', async () => {
    const { all } = await applied(named(30), { store: (own) => ({ ...stamped(own), url: 'u' }), show: without('url') });
    const grown = thing({ ...THING.properties, url: readOnly() });
    const { model } = await compileClean(openapi(crud('/things', grown, { list: pagedList(grown) })), { edition: 2 });
    for (const member of all.members) await member.upgrade(model);
    expect(new Set((await all.plan(named(30))).map(({ state }) => state.url))).toEqual(new Set(['u']));
  });
});

test.each([
  ['a flag that is off, in an object', { access: { public: false } }, {}],
  [
    'nulls that only the list leaves out',
    {},
    {
      store: (own) => ({ ip: own.id === '1' ? 'a' : null, ...own }),
      show: (own) => (own.ip ? own : without('ip')(own)),
    },
  ],
])('a list still answers for objects with %s', async (_, more, habits) => {
  const { api, all } = await applied(named(40, more), habits);
  expect([changedIn(await all.plan(named(40, more))), api.requests.length < 15]).toEqual([[], true]);
});
