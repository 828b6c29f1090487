import { describe, expect, test } from 'vitest';
import { THING, withHooks, withThingHooks } from '../../support/hooks.ts';
import { answers, crud, integer, list, object, oneOf, readOnly, string, takes, thing } from '../../support/specs.ts';
import { callsOf, showStatuses, within } from '../../support/steps.ts';

const fail = () => {
  throw new Error('no');
};
const never = () => new Promise(() => {});
const through = (_, next) => next();
const A = { name: 'a', sizeGb: 1 };
const B = { name: 'b', sizeGb: 2 };
const withStatus = crud('/things', thing({ name: string, status: readOnly(oneOf('creating', 'deleting', 'ready')) }));

test('hooks that only call next make the same calls and leave the same state', async () => {
  const life = async (hooks) => {
    const store = (own) => ({ ...own, serial: 's' });
    const { api, tf } = await withThingHooks(hooks, {
      store,
      settings: { always_read_back: true, list_refresh: false },
    });
    api.on('POST /things', async (_, next) => ({ status: 201, body: { ...(await next()).body, token: 'given-once' } }));
    const states = [];
    for (const config of [A, B, { name: 'b' }]) {
      await tf.apply(config);
      states.push([tf.state(), tf.warnings(), await tf.plan(config)]);
    }
    await tf.import('1');
    states.push(tf.state());
    await tf.destroy();
    return { states, calls: api.requests.map(({ method, path, text }) => [method, path, text]) };
  };
  const hooked = await life({ create: through, read: through, update: through, delete: through });
  expect(hooked).toEqual(await life({}));
  expect(hooked.states[1][0].token).toBe('given-once');
});

test('values are plain copies under their Terraform names', async () => {
  const seen = [];
  const look = ({ planned, prior, changed }, next) => {
    seen.push(structuredClone({ planned, prior, changed }));
    planned.tags.push('changed in place');
    return next();
  };
  const properties = { sizeGb: integer, tags: list(string), extra: {}, password: { ...string, writeOnly: true } };
  const { api, tf } = await withThingHooks(
    { create: look, update: look },
    { paths: crud('/things', thing(properties)) },
  );
  const secret = { password_wo: 'hunter22', password_wo_version: 1 };
  await tf.apply({ tags: ['a'], extra: { any: [1] } }, secret);
  await tf.apply({ tags: ['b'], extra: { any: [1] } }, secret);
  expect(seen[0].planned).toEqual({ tags: ['a'], extra: { any: [1] }, password: null, ...secret });
  expect(seen[1]).toMatchObject({
    planned: { id: '1', tags: ['b'] },
    prior: { id: '1', tags: ['a'] },
    changed: ['tags'],
  });
  expect(api.bodies(/^(POST|PUT)/).map(({ tags }) => tags)).toEqual([['a'], ['b']]);
});

describe('create', () => {
  const post = ({ api, planned }, path = '/things') => api.post(path, { name: planned.name });
  const elsewhere = (context) => post(context, '/make');

  test.each([
    ['returns the id', async (context) => ({ id: (await elsewhere(context)).id })],
    ['returns the answer', elsewhere],
    ['sets the id', async (context) => context.setId((await elsewhere(context)).id)],
    ["makes the resource's own create call", async (context) => void (await post(context))],
    ['does not await next', (_, next) => void next()],
    [
      'gives up a call that may fail',
      async (context) => {
        const { id } = await elsewhere(context);
        context.api.get('/absent').catch(() => {});
        return { id };
      },
    ],
    [
      'gives up a wait',
      async ({ api }, next) => (await next()) && Promise.race([api.waitFor('ever', () => false), undefined]),
    ],
    ["returns another call's answer", async ({ api }, next) => (await next()) && api.post('/start')],
    ['returns that after a create of its own', async (context) => (await post(context)) && context.api.post('/start')],
    ['returns what was not planned', async (_, next) => ({ ...(await next()), id: '9', name: 'other', size_gb: NaN })],
  ])('gives the object when it %s', async (_, create) => {
    const { api, tf } = await withThingHooks({ create }, { store: (own) => ({ ...own, serial: 's' }) });
    api.on('POST /make', (request, next) => next({ ...request, path: '/things' }));
    api.on('POST /start', { body: { id: 9 } });
    await tf.apply({ name: 'a' });
    expect(tf.state()).toMatchObject({ id: '1', name: 'a', serial: 's' });
    expect([api.objects.size, await tf.plan({ name: 'a' })]).toEqual([1, undefined]);
  });

  test.each([
    ['after next', async (_, next) => fail(await next()), '1', /failed: [^:]*: no$/],
    ['after setId', async (context) => fail(context.setId((await elsewhere(context)).id)), '1', /: no$/],
    ["after the resource's own create call", async (context) => fail(await post(context)), '1', /: no$/],
    ['without awaiting next', (_, next) => fail(next()), '1', /: no$/],
    ['by a second next', async (_, next) => (await next()) && next(), '1', 'would create a second object'],
    [
      'after that call by request',
      async ({ api }) => fail(await api.request('POST', '/things', { body: {} })),
      '1',
      /: no$/,
    ],
    [
      'after naming an id that the API then refused to create',
      ({ api, setId }) => setId('7') ?? api.post('/things', { name: 'taken' }),
      undefined,
      '409',
    ],
    [
      'after naming one that it made in another way',
      ({ api, setId }) => setId('7') ?? api.post('/refused'),
      '7',
      '409',
    ],
    [
      'at the timeout',
      async (_, next) => never(await next()),
      '1',
      /timed out.*create hook of things, at .* had not finished/s,
    ],
    ['after another write', async (context) => fail(await elsewhere(context)), undefined, 'possibly created'],
    [
      'by naming nothing',
      async (context) => void (await elsewhere(context)),
      undefined,
      /possibly created.*did not name/s,
    ],
    ['before any write', fail, undefined, /failed: [^:]*: no$/],
    ['by doing nothing', () => {}, undefined, /things failed: [^:]*: It did not name a new object/],
    ['by a read', ({ api }) => api.get('/broken'), undefined, /501 Not Implemented: The API/],
    ['by setting no id', ({ setId }) => setId(undefined), undefined, 'setId() was given undefined'],
    ['by a misspelt value', (_, next) => next({ nmae: 'a' }), undefined, 'given "nmae", which things does not have'],
    [
      'by a value of another type',
      (_, next) => next({ size_gb: 'large' }),
      undefined,
      'size_gb is a string, and must be a number',
    ],
  ])('keeps what is known when it fails %s', async (_, create, id, message) => {
    const { api, tf } = await withThingHooks({ create });
    api.on('POST /make', (request, next) => next({ ...request, path: '/things' }));
    api.on('GET /broken', { status: 501 });
    api.on('POST /refused', { status: 409 });
    api.on('POST /things', ({ body }, next) => (body.name === 'taken' ? { status: 409 } : next()));
    await expect(tf.apply({ name: 'a' }, within('500ms'))).rejects.toThrow(message);
    expect(tf.state()?.id).toBe(id);
    expect(api.objects.size).toBeLessThan(2);
  });

  test.each([
    [400, 2, undefined],
    [500, 1, 'possibly created'],
  ])('may try next again after a %i, unless that could make two objects', async (status, posts, message) => {
    const { api, tf } = await withThingHooks({
      create: (_, next) => next().catch((error) => error.status === status && next()),
    });
    api.first('POST /things', { status });
    const applied = tf.apply({ name: 'a' });
    await (message ? expect(applied).rejects.toThrow(message) : applied);
    expect(api.received('POST /things')).toHaveLength(posts);
  });

  test.each([
    ['adopts one after a refusal', 409, ({ setId }) => setId(7), '7'],
    ['finds it after a lost answer', 504, () => ({ id: 7 }), '7'],
    ['adopts one and then throws', 409, ({ setId }) => fail(setId(7)), undefined],
    ['returns the plan', 409, ({ planned }) => planned, undefined],
  ])('after a failed next, has an object only if it names one: it %s', async (_, status, mend, id) => {
    const { api, tf } = await withThingHooks({ create: (context, next) => next().catch(() => mend(context)) });
    api.objects.set('/things/7', { id: '7', name: 'a' });
    api.on('POST /things', { status });
    const hasFailed = await tf.apply({ name: 'a' }).then(
      () => false,
      () => true,
    );
    expect([tf.state()?.id, hasFailed]).toEqual([id, id === undefined]);
  });

  describe('of an object that is addressed by its name', () => {
    const named = object({ id: readOnly(integer), name: string }, ['name']);
    const paths = crud('/things', named, { id: 'name' });

    test.each([
      ['the answer', 'a-2', (made) => made],
      ['a copy of the answer', 'a-2', (made) => ({ ...made })],
      ['a copy of an answer that has the planned name', 'a', (made) => ({ ...made })],
      ['the plan with an id', 'a-2', (made, planned) => ({ ...planned, id: made.name })],
      ['nothing', 'a', () => {}],
    ])('takes the right one when it returns %s', async (_, name, resultOf) => {
      const create = async (context) => resultOf((await elsewhere(context)).thing, context.planned);
      const { api, tf } = await withThingHooks({ create }, { paths });
      api.objects.set('/things/a', { id: 4, name: 'a' }).set(`/things/${name}`, { id: 5, name });
      api.on('POST /make', { body: { thing: { id: 5, name } } });
      await tf.apply({ name: 'a' });
      expect(tf.state().id).toBe(name);
    });

    test.each([
      ['returns the refusal', ({ api, planned }) => api.request('POST', '/things', { body: planned })],
      ['makes another write after it', ({ api }, next) => next().catch(() => api.post('/unlock'))],
      ['named it first', async (context) => (await context.api.post('/lock')) && (context.setId('a') ?? post(context))],
      [
        'named it first, and goes on',
        async ({ api, setId }) => void (setId('a') ?? (await api.request('POST', '/things'))),
      ],
    ])("leaves another's alone when the create is refused, and it %s", async (_, create) => {
      const { api, tf } = await withThingHooks({ create }, { paths });
      api.objects.set('/things/a', { name: 'a' });
      api.on('POST /things', { status: 409 });
      await expect(tf.apply({ name: 'a' })).rejects.toThrow();
      expect(tf.state()).toBe(null);
    });

    test.each([
      ['wraps the error', (_, next) => next().catch(fail)],
      ['swallows it', ({ api }, next) => next().catch(() => api.post('/notify'))],
      ['makes the call itself', post],
    ])("leaves another's alone when the job finds the name taken, and it %s", async (_, create) => {
      const { api, tf } = await withThingHooks({ create }, { paths });
      api.objects.set('/things/a', { name: 'a' });
      api.on('POST /things', { status: 202, headers: { location: '/jobs/9' } });
      api.on('GET /jobs/9', { body: { status: 'failed', error: 'it already exists' } });
      await expect(tf.apply({ name: 'a' })).rejects.toThrow('failed');
      expect(tf.state()).toBe(null);
    });
  });

  test("does not take a job's id for the object's", async () => {
    const { api, tf } = await withThingHooks({ create: elsewhere });
    api.objects.set('/things/7', { id: '7', name: 'not mine' });
    api.on('POST /make', { body: { id: 7 } });
    await expect(tf.apply({ name: 'a' })).rejects.toThrow('possibly created');
    expect(tf.state()).toBe(null);
  });

  test('that replaces the inferred one still waits for the status, and keeps what only it was told', async () => {
    const paths = crud(
      '/things',
      thing({ name: string, token: readOnly(), status: readOnly(oneOf('creating', 'ready')) }),
    );
    const { api, tf } = await withThingHooks(
      { create: async (context) => ({ ...(await post(context)), token: 'once' }) },
      { paths },
    );
    showStatuses(api, 'creating', 'creating', 'ready');
    await tf.apply({ name: 'a' });
    await tf.refresh();
    expect(tf.state()).toMatchObject({ status: 'ready', token: 'once' });
  });

  test('can make what could only be imported, but not through next', async () => {
    const paths = crud('/things', thing(), { post: { summary: 'Search things', ...answers(thing()) } });
    const wrapped = await withThingHooks({ create: through }, { paths });
    await expect(wrapped.tf.apply({ name: 'a' })).rejects.toThrow('next() has no call that creates it');
    expect(wrapped.api.writes()).toEqual([]);
    const { api, tf } = await withThingHooks({ create: elsewhere }, { paths });
    api.on('POST /make', (request, next) => next({ ...request, path: '/things' }));
    await tf.apply({ name: 'a' });
    expect(tf.state().id).toBe('1');
  });

  test('cannot overwrite an object, or move it under another parent', async () => {
    const own = thing({ size: integer });
    const paths = {
      '/things/{name}': { get: answers(own), put: { ...takes(own), ...answers(own) }, delete: answers() },
    };
    const first = await withThingHooks({ create: ({ api }) => api.put('/things/{name}', {}) }, { paths });
    first.api.objects.set('/things/a', { size: 5 });
    await expect(first.tf.apply({}, { name: 'a' })).rejects.toThrow('already exists');
    await first.tf.apply({}, { name: 'b' });
    expect([first.api.writes(), first.tf.state().id]).toEqual([['PUT /things/b'], 'b']);
    const second = await withThingHooks(
      { create: (_, next) => next({ org: 'other' }) },
      { paths: crud('/{org}/things') },
    );
    await expect(second.tf.apply({ name: 'a' }, { org: 'mine' })).rejects.toThrow('cannot change org');
  });

  test('on Ctrl-C may still name the object that its call made, and sends nothing more', async () => {
    const create = async (context) => {
      context.setId((await elsewhere(context)).id);
      for (;;) await context.api.post('/start').catch(() => {});
    };
    const { api, tf } = await withThingHooks({ create });
    api.on('POST /make', async (request, next) => (await tf.interrupt()) && next({ ...request, path: '/things' }));
    await expect(tf.apply({ name: 'a' })).rejects.toThrow('Interrupted');
    expect([tf.state().id, callsOf(api)]).toEqual(['1', ['POST /make']]);
  });
});

describe('read', () => {
  /** The hook is in use only once the object exists. */
  async function created(hook, options) {
    let read = through;
    const started = await withThingHooks({ read: (...args) => read(...args) }, options);
    await started.tf.apply(A, within('1s'));
    read = hook;
    return started;
  }

  test.each([
    ['nothing after next', async (_, next) => void (await next()), { name: 'a', size_gb: 1 }],
    ['a part', async (_, next) => (await next()) && { serial: 'x' }, { name: 'a', size_gb: 1, serial: 'x' }],
    ['what it changed in place', async (_, next) => Object.assign(await next(), { name: 'x' }), { name: 'x' }],
    ['another id', async (_, next) => ({ ...(await next()), id: '9' }), { id: '1' }],
    [
      "the API's own JSON",
      async ({ api }) => ({ ...(await api.get('/things/{id}')), sizeGb: 7, more: 1 }),
      { size_gb: 7 },
    ],
  ])('may return %s', async (_, hook, state) => {
    const { tf } = await created(hook);
    await tf.refresh();
    expect(tf.state()).toMatchObject(state);
  });

  test.each([
    ['returns nothing', () => {}, 'the result is undefined'],
    ['returns false', () => false, 'the result is a boolean'],
    ['returns a wrapper', () => ({ data: A }), 'none of the attributes'],
    ['returns NaN', () => ({ size_gb: NaN }), 'size_gb is NaN'],
    ['forgets an await', () => ({ name: Promise.resolve('a') }), 'name is a promise that was not awaited'],
    ['throws', fail, 'The read hook of things failed'],
    ['takes the timeout for gone', ({ api }) => api.waitFor('ever', () => false).catch(() => null), 'timed out'],
  ])('keeps the object when it %s', async (_, hook, message) => {
    const { tf } = await created(hook);
    await expect(tf.refresh()).rejects.toThrow(message);
    expect(tf.state()).toMatchObject({ id: '1', name: 'a' });
  });

  test.each([
    ['by null', () => null, false],
    ['by next, whatever it adds to that', async (_, next) => ({ ...(await next()), serial: 'x' }), true],
  ])('says that it is gone %s', async (_, hook, isDeleted) => {
    const { api, tf } = await created(hook);
    if (isDeleted) api.objects.clear();
    await tf.refresh();
    expect(tf.state()).toBe(null);
  });

  test('that replaces the inferred one serves the waits, the updates and the import too', async () => {
    const statuses = ['creating', 'ready'];
    const read = async ({ api }) => {
      const { status, json } = await api.request('GET', '/describe/{id}');
      return status === 404 ? null : { ...json, status: statuses.shift() ?? 'ready' };
    };
    const { api, tf } = await withThingHooks({ read }, { paths: withStatus });
    api.on('GET /things/*', { status: 501 });
    api.on('GET /describe/1', () => (api.objects.size > 0 ? { body: api.objects.get('/things/1') } : { status: 404 }));
    await tf.apply({ name: 'a' });
    expect(tf.state().status).toBe('ready');
    await tf.apply({ name: 'b' });
    await tf.import('1');
    expect(tf.state()).toMatchObject({ id: '1', name: 'b' });
    await tf.destroy();
    expect([api.objects.size, api.received('GET /things/*')]).toEqual([0, []]);
  });

  test("that makes the resource's own read itself keeps the version token", async () => {
    const get = answers(THING, 200, { headers: { ETag: { schema: string } } });
    const paths = crud('/things', THING, {
      get,
      put: { parameters: [{ name: 'If-Match', in: 'header', schema: string }] },
    });
    const { api, tf } = await created(({ api }) => api.get('/things/{id}'), { paths });
    api.on('GET /things/1', async (_, next) => ({ ...(await next()), headers: { etag: '"v1"' } }));
    await tf.apply(B);
    expect(api.received('PUT /things/1')[0].headers['if-match']).toBe('"v1"');
  });

  test('gets the further reads from next, each made once', async () => {
    const paths = { ...crud('/things', THING), '/things/{id}/usage': { get: answers(object({ used: integer })) } };
    const config = { resources: { things: { reads: [{ path: '/things/{id}/usage', into: 'usage' }] } } };
    const { api, tf } = await created(async (_, next) => ({ serial: `uses ${(await next()).usage.used}` }), {
      paths,
      config,
    });
    api.on('GET /things/1/usage', { body: { used: 3 } });
    api.forget();
    await tf.refresh();
    expect([tf.state().serial, callsOf(api)]).toEqual(['uses 3', ['GET /things/1', 'GET /things/1/usage']]);
  });

  test('runs for each object, whatever the list shows', async () => {
    const { api, tf } = await created(async (_, next) => (await next()) && { serial: 'x' });
    const all = [tf, ...Array.from({ length: 11 }, () => tf.another())];
    for (const own of all.slice(1)) await own.apply(A);
    await tf.restart();
    await Promise.all(all.map((own) => own.refresh()));
    expect([api.received('GET /things'), all.map((own) => own.state().serial)]).toEqual([[], Array(12).fill('x')]);
  });
});

describe('update', () => {
  async function updating(update, options) {
    const started = await withThingHooks({ update }, options);
    await started.tf.apply(A);
    started.api.forget();
    return started;
  }

  test.each([
    [
      'replaces the call',
      ({ api, planned }) => api.put('/things/{id}', { name: planned.name, sizeGb: planned.size_gb }),
    ],
    ['mends a refusal', ({ api }, next) => next({ nmae: 1 }).catch(() => api.put('/things/{id}', B))],
    ['returns the old values', async ({ prior }, next) => (await next()) && prior],
    ['returns the id of a job', async (_, next) => (await next()) && { id: '7' }],
  ])('converges when it %s', async (_, update) => {
    const { tf, held } = await updating(update);
    await tf.apply(B);
    expect([held(), tf.state().id, tf.warnings(), await tf.plan(B)]).toEqual([{ id: '1', ...B }, '1', [], undefined]);
  });

  test.each([
    ['throws first', fail, 'a', 'The update hook of things failed'],
    ['throws after next', async (_, next) => fail(await next()), 'b', 'The update hook of things failed'],
    ['does nothing', () => {}, 'a', 'It did not change name, size_gb'],
    [
      'makes one change and forgets next',
      ({ api }) => api.patch('/things/{id}', { sizeGb: 2 }),
      'a',
      'It did not change name.',
    ],
    ['leaves one out of next', (_, next) => next({ size_gb: undefined }), 'b', 'It did not change size_gb.'],
    ['swallows the failure of next', (_, next) => next({ nmae: 1 }).catch(() => {}), 'a', 'nmae'],
  ])('leaves in state what was done when it %s', async (_, update, name, message) => {
    const { tf, held } = await updating(update);
    await expect(tf.apply(B)).rejects.toThrow(message);
    expect([tf.state().name, held().name]).toEqual([name, name]);
  });

  test('that sends another value than was planned is reconciled like an API that stores one', async () => {
    const { tf, held } = await updating((_, next) => next({ name: 'forced' }));
    await tf.apply(B);
    expect([held(), tf.state().name]).toEqual([{ id: '1', name: 'forced', sizeGb: 2 }, 'b']);
    expect(tf.warnings()).toEqual(['The API stored a different value']);
  });

  test('is run again for what next sent and the API left to a call that failed', async () => {
    const update = async ({ api }, next) => (await next()) && api.post('/things/{id}/resize');
    const { api, tf, held } = await updating(update);
    api.on('PUT /things/1', (request, next) => next({ ...request, body: { ...request.body, sizeGb: held().sizeGb } }));
    api.on('POST /things/1/resize', () => Object.assign(held(), { sizeGb: 2 }) && { status: 204 });
    api.first('POST /things/1/resize', { status: 400 });
    await expect(tf.apply(B)).rejects.toThrow('answered 400');
    expect(tf.state()).toMatchObject({ name: 'b', size_gb: 1 });
    await tf.apply(B);
    expect(held()).toMatchObject(B);
  });

  test.each([
    ['sends nothing', () => {}, 'did not change password_wo_version'],
    [
      'is refused',
      ({ api, planned }) => api.request('PUT', '/things/{id}', { body: { password: planned.password_wo } }),
      'did not change',
    ],
    ['goes on after next was refused', ({ api }, next) => next().catch(() => api.post('/start')), 'answered 403'],
  ])('fails for a secret that no read shows if it %s', async (_, update, message) => {
    const paths = crud('/things', thing({ password: { ...string, writeOnly: true } }));
    const { api, tf } = await withThingHooks({ update }, { paths });
    api.on('PUT /things/1', { status: 403 });
    await tf.apply({}, { password_wo: 'first', password_wo_version: 1 });
    await expect(tf.apply({}, { password_wo: 'second', password_wo_version: 2 })).rejects.toThrow(message);
  });

  test.each([
    ['a value that the API had respelt', { name: 'Foo' }, { name: 'bar' }, 'name'],
    ['a removal', { name: 'foo', sizeGb: 1 }, { name: 'foo' }, 'size_gb'],
  ])('that does nothing fails for %s', async (_, first, second, name) => {
    const { tf } = await withThingHooks(
      { update() {} },
      { store: (own) => ({ ...own, name: own.name.toLowerCase() }) },
    );
    await tf.apply(first);
    await expect(tf.apply(second)).rejects.toThrow(`It did not change ${name}.`);
  });

  test('waits for a change that the API accepts for later, and takes one that it rounds away', async () => {
    const { api, tf } = await updating(({ api }) => api.put('/things/{id}', B));
    api.on(
      'PUT /things/1',
      (request, next) => setTimeout(next, 1500, { ...request, body: { ...B, sizeGb: 1 } }) && { status: 202 },
    );
    await tf.apply(B);
    expect([tf.state().name, tf.warnings()]).toEqual(['b', ['The API stored a different value']]);
  });

  const rename = ({ api, planned, prior }) =>
    api.put('/things/{id}', { name: planned.name }, { params: { id: prior.id } });
  test.each([
    ['renames it', rename, false, 'b'],
    ['renames it before next', async (context, next) => (await rename(context)) && next(), false, 'b'],
    ['renames it and throws', async (context) => fail(await rename(context)), false, 'b'],
    ['sets a wrong id', async ({ setId }, next) => (await next()) && setId(42), false, 'b'],
    ['sets an id that is taken', (context) => context.setId('b') ?? rename(context), true, 'a'],
    ['sets it after a refusal', (context) => rename(context).catch(() => context.setId('b')), true, 'a'],
  ])('keeps its own object when it %s', async (_, update, isTaken, id) => {
    const paths = crud('/things', object({ name: string }, ['name']), { id: 'name' });
    const { api, tf } = await withThingHooks({ update }, { paths });
    api.on(/^(POST|PUT)/, ({ path, body }) => {
      const to = `/things/${body.name}`;
      if (to !== path && api.objects.has(to)) return { status: 409 };
      api.objects.delete(path);
      return api.objects.set(to, body) && { body };
    });
    await tf.apply({ name: 'a' });
    if (isTaken) api.objects.set('/things/b', { name: 'b' });
    await tf.apply({ name: 'b' }).catch(() => {});
    await tf.refresh();
    expect(tf.state().id).toBe(id);
  });

  test('follows the id that it sets', async () => {
    const { api, tf } = await updating(async ({ api, setId }) => setId((await api.post('/things', B)).id));
    await tf.apply(B);
    await tf.destroy();
    expect(api.writes()).toEqual(['POST /things', 'DELETE /things/2']);
  });

  test('does not run when only the timeouts change', async () => {
    const { api, tf } = await updating(fail);
    await tf.apply(A, within('1m'));
    expect([api.writes(), tf.state().timeouts.default]).toEqual([[], '1m']);
  });
});

describe('delete', () => {
  test.each([
    ['does not await next', (_, next) => void next(), false],
    ['makes the call itself', ({ api }) => api.delete('/things/{id}'), false],
    ['forgets the object on purpose', () => 'forget', true],
  ])('ends the state when it %s', async (_, hook, stays) => {
    const { api, tf } = await withThingHooks({ delete: hook }, { paths: crud('/things', THING) });
    await tf.apply(A);
    await tf.destroy();
    expect([tf.state(), api.objects.size]).toEqual([null, Number(stays)]);
  });

  test.each([
    ['does nothing', () => {}, 'still exists'],
    ['makes another call and forgets next', ({ api }) => api.post('/things/{id}/stop'), 'still exists'],
    ['swallows the failure of next', (_, next) => next().catch(() => {}), 'DELETE /things/{id} answered 403'],
  ])('keeps the state when it %s', async (_, hook, message) => {
    const { api, tf } = await withThingHooks({ delete: hook });
    await tf.apply(A, within('1s'));
    api.on('DELETE /things/1', { status: 403 });
    await expect(tf.destroy()).rejects.toThrow(message);
    expect(tf.state().id).toBe('1');
  });

  test('does not take a stopped object for gone, nor a singleton that it did nothing to', async () => {
    const paths = crud(
      '/things',
      thing({ name: string, status: readOnly(oneOf('creating', 'running', 'terminated')) }),
    );
    const stopped = await withThingHooks({ delete: ({ api }) => api.post('/stop') }, { paths });
    await stopped.tf.apply({ name: 'a' }, within('1s'));
    showStatuses(stopped.api, 'terminated');
    await expect(stopped.tf.destroy()).rejects.toThrow('still exists');
    const own = object({ mode: string });
    const singleton = { '/things': { get: answers(own), put: { ...takes(own), ...answers(own) }, delete: answers() } };
    const { tf } = await withThingHooks({ delete() {} }, { paths: singleton });
    await tf.apply({ mode: 'x' });
    await expect(tf.destroy()).rejects.toThrow('still exists');
  });

  test('stands in for an operation that the spec lacks, and is waited on while the status says so', async () => {
    const paths = structuredClone(withStatus);
    paths['/things/{id}'].delete = undefined;
    const { api, tf } = await withThingHooks({ delete: ({ api }) => api.post('/things/{id}/retire') }, { paths });
    await tf.apply({ name: 'a' });
    showStatuses(api, 'deleting', 'deleting', null);
    api.forget();
    await tf.destroy();
    expect(callsOf(api)).toEqual(['POST /things/1/retire', ...Array(3).fill('GET /things/1')]);
  });
});

test.each([
  [{ resources: { thing: {} } }, 'There are hooks for "thing", and the provider has no such resource.'],
  [{ resources: { things: { destroy() {} } } }, '"resources.things.destroy" is not a hook'],
  [{ resource: {} }, '"resource" is not a hook'],
  [{ resources: { things: { read: true } } }, '"resources.things.read" is not a function'],
  [() => {}, 'The default export is not an object'],
])('a provider does not start with hooks that could never run: case %#', async (hooks, message) => {
  await expect(withHooks(hooks)).rejects.toThrow(message);
});
