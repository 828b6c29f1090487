import { describe, expect, test } from 'vitest';
import { crud, integer, list, object, parameter, readOnly, string, takes, thing } from '../../support/specs.ts';
import { PATH, start } from '../../support/steps.ts';

describe.concurrent('a version token', () => {
  const schema = thing({ name: string, note: string, version: readOnly(integer) });
  const taking = (name, place, required = true) => ({ parameters: [parameter(name, place, { required })] });
  const ifMatch = ({ headers }) => headers['if-match']?.replaceAll('"', '');

  /** The API refuses a write unless `tokenIn` finds the object's version in it. */
  async function guarded(changes, tokenIn, entry, status = 412) {
    const started = await start(crud('/things', schema, changes), entry, {
      store: (sent) => ({ ...sent, version: 1 }),
    });
    const { api, held } = started;
    api.on(`GET ${PATH}`, async (_, next) => ({ ...(await next()), headers: { etag: `"${held()?.version}"` } }));
    api.on(/^(PUT|PATCH|DELETE)/, (request, next) => {
      const token = tokenIn(request, held());
      if (String(token) !== String(held().version)) return { status: token === undefined ? 428 : status };
      return request.method === 'DELETE'
        ? next()
        : { body: Object.assign(held(), request.body, { version: held().version + 1 }) };
    });
    await started.tf.apply({ name: 'a' });
    return started;
  }

  test.each([
    ['in If-Match', { put: taking('If-Match', 'header'), delete: taking('If-Match', 'header', false) }, ifMatch],
    ['in an If-Match that only a 428 asks for', {}, ifMatch],
    [
      'in a header',
      { put: taking('X-Version', 'header'), delete: taking('X-Version', 'header') },
      ({ headers }) => headers['x-version'],
    ],
    [
      'in the query',
      { put: taking('version', 'query'), delete: taking('version', 'query') },
      ({ query }) => query.version,
    ],
    [
      'in the body',
      { put: false, patch: takes(object({ name: string, version: integer })) },
      ({ body }, held) => (body ?? held).version,
    ],
    ['where the config says', {}, ({ query }) => query.at, { version: { name: 'at', in: 'query', from: 'version' } }],
  ])('%s is that of the last read', async (_, changes, tokenIn, entry) => {
    const { api, tf, held } = await guarded(changes, tokenIn, entry);
    const saved = await tf.savePlan({ name: 'b' });
    held().version = 7;
    await saved.apply();
    expect([held().name, tf.state().version, await tf.plan({ name: 'b' })]).toEqual(['b', 8, undefined]);
    await tf.destroy();
    expect(api.objects.size).toBe(0);
  });

  test.each([412, 409])(
    'that a %i shows to be stale is renewed, and the change that came between is kept',
    async (status) => {
      const { api, tf, held } = await guarded({ put: taking('If-Match', 'header') }, ifMatch, undefined, status);
      api.on(
        `PUT ${PATH}`,
        (_, next) => Object.assign(held(), held().version === 1 && { version: 2, note: 'theirs' }) && next(),
      );
      await tf.apply({ name: 'b' });
      expect(api.bodies(`PUT ${PATH}`)).toEqual([{ name: 'b' }, { name: 'b', note: 'theirs' }]);
    },
  );

  test('that only the delete requires is not asked of the user', async () => {
    const paths = crud('/things', thing({ name: string, rev: readOnly() }), {
      put: taking('rev', 'query', false),
      delete: taking('rev', 'query'),
    });
    const { api, tf } = await start(paths, undefined, { store: (sent) => ({ ...sent, rev: '1-a' }) });
    await tf.apply({ name: 'a' });
    await tf.destroy();
    expect(api.received(`DELETE ${PATH}`)[0].query).toEqual({ rev: '1-a' });
  });

  test('is not chased for ever', async () => {
    const { api, tf, held } = await guarded({ put: taking('If-Match', 'header') }, ifMatch);
    api.on(`PUT ${PATH}`, (_, next) => ++held().version && next());
    await expect(tf.apply({ name: 'b' })).rejects.toThrow('answered 412');
    expect(api.received(`PUT ${PATH}`).map(ifMatch)).toEqual(['1', '2', '3', '4', '5', '6']);
  });

  test('that is current and still refused is left out', async () => {
    const { api, tf, held } = await guarded({ put: taking('If-Match', 'header', false) }, (request, { version }) =>
      ifMatch(request) ? 0 : version,
    );
    await tf.apply({ name: 'b' });
    expect([held().name, api.received(`PUT ${PATH}`).map(ifMatch)]).toEqual(['b', ['1', undefined]]);
  });
});

describe.concurrent('an update mask that the user does not write', () => {
  const secret = { ...string, format: 'password' };
  const properties = {
    name: string,
    shortNote: string,
    limits: object({ cpu: integer, ram: integer }),
    auth: object({ user: string, password: secret }),
  };
  const FIRST = { name: 'a', shortNote: 'n', limits: { cpu: 1, ram: 1 }, auth: { user: 'u' } };
  const inQuery = (schema = string) => ({
    parameters: [parameter('update_mask', 'query', { required: true, schema })],
  });
  const maskIn = ({ rawQuery, body }) =>
    body.update_mask ?? decodeURIComponent(rawQuery).replaceAll('update_mask=', '');

  async function patched(patch, change, entry, refuses = () => false) {
    const { api, tf } = await start(crud('/things', thing(properties), { put: false, patch }), entry);
    api.on(`PATCH ${PATH}`, (request, next) =>
      refuses(maskIn(request)) ? { status: 400 } : next({ ...request, body: request.body.thing ?? request.body }),
    );
    await tf.apply(FIRST);
    await tf.apply({ ...FIRST, ...change });
    return api.received(`PATCH ${PATH}`);
  }

  test.each([
    ['in the query', inQuery(), 'name,shortNote'],
    ['repeated in the query', inQuery(list(string)), 'name&shortNote'],
    [
      'beside an envelope',
      takes(object({ thing: thing(properties), update_mask: string }, ['thing', 'update_mask'])),
      'name,shortNote',
    ],
    [
      'as an object in the body',
      takes(thing({ ...properties, update_mask: object({ paths: list(string) }) })),
      { paths: ['name', 'shortNote'] },
    ],
    ['that only the config names', {}, 'fields=name,shortNote', { update: { mask: 'fields' } }],
  ])('%s names what changed', async (_, patch, mask, entry) => {
    expect((await patched(patch, { name: 'b', shortNote: 'm' }, entry)).map(maskIn)).toEqual([mask]);
  });

  test.each([
    ['an object whole', { limits: { cpu: 2, ram: 1 } }, 'limits', { limits: { cpu: 2, ram: 1 } }],
    ['a member, beside a secret that cannot be sent', { auth: { user: 'v' } }, 'auth.user', { auth: { user: 'v' } }],
    ['what is removed', { shortNote: undefined }, 'shortNote', { shortNote: null }],
  ])('names %s', async (_, change, mask, body) => {
    const [first] = await patched(inQuery(), change);
    expect([maskIn(first), first.body]).toEqual([mask, body]);
  });

  test('is respelt for an API that wants snake case', async () => {
    expect((await patched(inQuery(), { shortNote: 'm' }, undefined, (mask) => /[A-Z]/.test(mask))).map(maskIn)).toEqual(
      ['shortNote', 'short_note'],
    );
  });
});
