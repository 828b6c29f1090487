import { describe, expect, test } from 'vitest';
import { startApi } from '../../support/api.ts';
import { changedIn, estate, inParallel, named, pagedList, servePages } from '../../support/estate.ts';
import {
  answers,
  crud,
  integer,
  list,
  object,
  parameter,
  readOnly,
  string,
  takes,
  thing,
} from '../../support/specs.ts';
import { callsOf, start } from '../../support/steps.ts';

const THING = thing({ name: string, note: string, tags: list(string) });
const PATCHED = crud('/things', THING, { put: false, patch: {} });
const reads = (api) => api.received(/^GET/).length;

describe('the calls of one update', () => {
  const [GET, PATCH] = ['GET /things/1', 'PATCH /things/1'];

  test.each([
    ['a plain value', { note: 'b' }, {}, [PATCH, GET]],
    ['a list, to which the API may have added', { tags: ['b'] }, {}, [GET, PATCH, GET]],
    [
      'a value that the API respelt',
      { note: 'b' },
      { store: (own) => ({ ...own, note: own.note.toUpperCase() }) },
      [GET, PATCH, GET],
    ],
    ['with always_read_back', { note: 'b' }, { settings: { always_read_back: true } }, [GET, PATCH, GET]],
    ['in edition 1', { note: 'b' }, { config: {} }, [GET, PATCH, GET]],
  ])('%s', async (_, change, options, wanted) => {
    const { api, tf } = await start(PATCHED, undefined, { config: { edition: 2 }, ...options });
    const before = { name: 'a', note: 'a', tags: ['a'] };
    await tf.apply(before);
    const plan = await tf.savePlan({ ...before, ...change });
    api.forget();
    await plan.apply();
    expect([callsOf(api), api.bodies(PATCH)]).toEqual([wanted, [change]]);
    expect(await tf.plan({ ...before, ...change })).toBeUndefined();
  });

  test('without a read before it, one that lags after it is still repeated', async () => {
    const { api, tf } = await start(PATCHED, undefined, { config: { edition: 2 } });
    await tf.apply({ name: 'a' });
    const plan = await tf.savePlan({ name: 'b' });
    api.first(GET, { body: { id: '1', name: 'a' } });
    await plan.apply();
    expect(tf.warnings()).toEqual([]);
  });
});

describe('the reads after many writes', () => {
  async function created(configs, { paths = PATCHED, settings, edition = 2, prepare, ...habits } = {}) {
    const api = await startApi(habits);
    prepare?.(api);
    const all = await estate(api, paths, { edition });
    await all.apply(configs, settings);
    return { api, all };
  }
  /** It answers what it was sent, and stores something else. */
  const echoing = (edit) => (api) =>
    api.on('POST /things', async (request, next) => {
      const { body, status } = await next({ ...request, body: edit(request.body) });
      return { status, body: { ...body, ...request.body } };
    });

  test.each([
    ['end once the answers have proved to be what is read', {}, false],
    ['go on with always_read_back', { settings: { always_read_back: true } }, true],
    ['go on in edition 1', { edition: 1 }, true],
    ['go on where a difference would replace the object', { paths: crud('/things', THING, { put: false }) }, true],
    [
      'go on where the answers only repeat the request',
      { prepare: echoing((own) => ({ ...own, name: own.name.toUpperCase() })) },
      true,
    ],
  ])('%s', async (_, options, isEachRead) => {
    const { api, all } = await created(named(60), options);
    expect(isEachRead ? reads(api) === 60 : reads(api) < 20).toBe(true);
    expect(changedIn(await all.plan(named(60)))).toEqual([]);
  });

  test.each([
    ['a capital', { name: 'Capital' }, (own) => ({ ...own, name: own.name.toLowerCase() })],
    ['a space', { name: ' n ' }, (own) => ({ ...own, name: own.name.trim() })],
    ['a long text', { name: 'n'.repeat(40) }, (own) => ({ ...own, name: own.name.slice(0, 30) })],
    ['another argument', { name: 'n', note: 'x' }, ({ name }) => ({ name })],
  ])('resume for a write with %s, which the API may store otherwise', async (_, odd, edit) => {
    const configs = [...named(45), odd];
    const { all } = await created(configs, { prepare: echoing(edit) });
    expect(changedIn(await all.plan(configs))).toEqual([]);
  });

  test('go on while the answers say that the object is busy', async () => {
    const own = thing({ name: string, status: readOnly({ ...string, enum: ['creating', 'ready'] }) });
    let count = 0;
    const prepare = (api) =>
      api.on('POST /things', async (_, next) => {
        const reply = await next();
        return { ...reply, body: { ...reply.body, status: ++count === 45 ? 'creating' : 'ready' } };
      });
    const { all } = await created(named(50), {
      paths: crud('/things', own),
      prepare,
      store: (held) => ({ ...held, status: 'ready' }),
    });
    expect(new Set(all.members.map((member) => member.state().status))).toEqual(new Set(['ready']));
  });

  test('end for updates too', async () => {
    const { api, all } = await created(named(60, { note: 'a' }));
    const configs = named(60, { note: 'b' });
    const plans = await all.run({}, () => inParallel(configs, (json, index) => all.members[index].savePlan(json)));
    await all.run({}, () => inParallel(plans, (plan) => plan.apply()));
    expect([api.writes().length, reads(api) < 20, changedIn(await all.plan(configs))]).toEqual([60, true, []]);
  });
});

describe('one fetch for many', () => {
  const THROUGH_LIST = { resources: { things: { read: { method: 'GET', path: '/things' } } } };

  async function listed(count, ...parameters) {
    const api = await startApi();
    servePages(api, { size: 10 });
    const all = await estate(api, crud('/things', THING, { list: pagedList(THING, ...parameters) }), THROUGH_LIST);
    await all.apply(named(count));
    return { api, all };
  }

  test('objects that are read through a list share its pages, and a second reading shows which are gone', async () => {
    const { api, all } = await listed(30);
    expect([changedIn(await all.plan(named(30))), api.requests.length]).toEqual([[], 3]);
    for (const index of [3, 17, 28]) api.objects.delete(`/things/${all.members[index].state().id}`);
    expect([changedIn(await all.plan(named(30))), api.requests.length]).toEqual([[3, 17, 28], 6]);
  });

  test('a write ends the sharing', async () => {
    const { api, all } = await listed(3);
    await all.run({}, async () => {
      await all.members[0].refresh();
      api.objects.get(`/things/${all.members[2].state().id}`).name = 'meddled';
      await all.members[1].destroy();
      expect(await all.members[2].plan({ name: 'n2' })).toContain('meddled');
    });
  });

  test('a failure is shared by those who waited for it, and is not kept', async () => {
    const { api, all } = await listed(5);
    await all.run({}, async () => {
      api.first('GET /things', { status: 401, body: {} });
      const outcomes = await Promise.allSettled(all.members.slice(0, 4).map((member) => member.refresh()));
      await all.members[4].refresh();
      expect([outcomes.map(({ status }) => status), api.requests.length]).toEqual([Array(4).fill('rejected'), 2]);
    });
  });

  test.each([[{ status: 400, body: {} }], [{ status: 404, body: {} }], [{ body: { results: [] } }]])(
    'a page is asked for at its largest, and plainly after %j',
    async (reply) => {
      const { api, all } = await listed(30, parameter('per_page', 'query', { schema: { ...integer, maximum: 20 } }));
      await all.plan(named(30));
      expect(api.requests.map(({ query }) => query.per_page)).toEqual(['20', '20']);
      api.on('GET /things', ({ query }, next) => (query.per_page ? reply : next()));
      expect([changedIn(await all.plan(named(30))), api.requests.length]).toEqual([[], 4]);
    },
  );

  test('a link to the next page is given the size that it lacks', async () => {
    const { api, all } = await listed(30, parameter('per_page', 'query', { schema: { ...integer, maximum: 20 } }));
    api.on('GET /things', async (_, next) => {
      const { body } = await next();
      return { body: { ...body, next: body.next?.replace(/per_page=\d+&?/, '') ?? null } };
    });
    await all.plan(named(30));
    expect(api.requests.map(({ query }) => query.per_page)).toEqual(['20', '20']);
  });

  test('objects that only their parent shows share its read', async () => {
    const part = object({ id: readOnly(), name: string });
    const api = await startApi();
    api.on('GET /boxes/b', () => ({ body: { id: 'b', parts: [...api.objects.values()] } }));
    const all = await estate(api, {
      '/boxes/{box}': { get: answers(object({ id: string, parts: list(part) })) },
      '/boxes/{box}/parts': { post: { ...takes(part), ...answers(part, 201) } },
      '/boxes/{box}/parts/{id}': { delete: answers() },
    });
    const members = named(20).map(() => all.first.another());
    await inParallel(members, (member, index) => member.apply({ name: `n${index}` }, { box: 'b' }));
    await all.run({}, () => inParallel(members, (member) => member.refresh()));
    expect([members.every((member) => member.state()), callsOf(api)]).toEqual([true, ['GET /boxes/b']]);
  });
});

describe('under a rate limit', () => {
  const USED_UP = { 'x-ratelimit-limit': '5', 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '3600' };

  test('a create that lacks only the ration for its read succeeds, with a warning', async () => {
    const { api, tf } = await start(PATCHED);
    api.on(/^GET/, { status: 403, headers: USED_UP, body: {} });
    await tf.apply({ name: 'a' });
    expect([tf.state().name, tf.warnings()]).toEqual(['a', ['The new object was not read back']]);
  });

  test("the failure has the time of the reset and the API's words, and no advice on credentials", async () => {
    const { api, tf } = await start(PATCHED);
    api.on(/^POST/, { status: 403, headers: USED_UP, body: { message: 'Upgrade your plan' } });
    await expect(tf.apply({ name: 'a' })).rejects.toThrow(
      /used up: POST \/things cannot wait until it resets at \d{4}-.*403.*Upgrade your plan$/s,
    );
  });

  test("a refusal as too many does not make a gateway's 404 the API's own", async () => {
    const { api, tf } = await start(PATCHED, undefined, { settings: { max_retries: 0 } });
    await tf.apply({ name: 'a' });
    api.on('GET /things/1', { status: 404, text: '<html>' });
    api.on('GET /things', { status: 429 });
    await expect(tf.refresh()).rejects.toThrow('not taken to be gone');
  });
});
