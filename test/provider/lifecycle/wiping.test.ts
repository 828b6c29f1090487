import { describe, expect, test } from 'vitest';
import { startApi } from '../../support/api.ts';
import { simulateSpec } from '../../support/simulator.ts';
import { crud, integer, list, object, openapi, parameter, string, takes, thing } from '../../support/specs.ts';

const PATH = '/things/1';

async function start(schema, { changes, config, ...habits } = {}) {
  const api = await startApi(habits);
  return {
    api,
    tf: await simulateSpec(openapi(crud('/things', schema, changes)), api, config),
    held: () => api.objects.get(PATH),
  };
}

describe('an update under a mask', () => {
  const properties = { name: string, shortNote: string, size: integer, password: { ...string, format: 'password' } };
  const inQuery = (required) => ({ parameters: [parameter('updateMask', 'query', { required })] });
  const first = { name: 'a', shortNote: 'n' };
  const secret = { password_wo: 'hidden', password_wo_version: 1 };
  /** The API writes what the mask names, or everything, and clears what the body lacks. */
  async function masked(patch) {
    const started = await start(thing(properties), {
      changes: { put: false, patch },
      view: ({ password: _, ...held }) => held,
    });
    started.api.on(`PATCH ${PATH}`, ({ query, body }) => {
      const mask = query.updateMask ?? body.update_mask ?? '*';
      const keys =
        mask === '*'
          ? ['name', 'shortNote', 'size']
          : mask.replaceAll('thing.', '').replace('short_note', 'shortNote').split(',');
      for (const key of keys) started.held()[key] = body[key];
      return { status: 204 };
    });
    return started;
  }

  test.each([
    ['in the query', inQuery(true), 'name,shortNote,size,password'],
    ['in snake case, below an envelope', inQuery(true), 'thing.name,thing.short_note,thing.size'],
    ['of everything', inQuery(true), '*'],
    ['in the body', takes(thing({ ...properties, update_mask: string })), 'name,shortNote,size'],
    ['that is optional, and not sent', inQuery(false), undefined],
  ])('%s keeps what did not change', async (_, patch, mask) => {
    const { tf, held } = await masked(patch);
    await tf.apply(first, { ...secret, update_mask: mask });
    held().size = 7;
    await tf.apply({ ...first, name: 'b' }, { ...secret, update_mask: mask });
    expect(held()).toMatchObject({ name: 'b', shortNote: 'n', size: 7, password: 'hidden' });
  });

  test('loses a nested secret that is not sent, and keeps what is removed', async () => {
    const auth = object({ user: string, password: properties.password });
    const { api, tf } = await start(thing({ name: string, note: string, auth }), {
      changes: { put: false, patch: inQuery(true) },
      view: (held) => ({ ...held, auth: { user: 'u' } }),
    });
    const local = { update_mask: 'name,note,auth.user,auth.password', auth: { user: 'u', ...secret } };
    await tf.apply({ name: 'a', note: 'n' }, local);
    await tf.apply({ name: 'b' }, local);
    expect(api.received(`PATCH ${PATH}`)[0].query.updateMask).toBe('name,note,auth.user');
  });

  test('that is not sent falls back to the changes, if the API refuses the rest', async () => {
    const { api, tf, held } = await start(thing(properties), { changes: { put: false, patch: inQuery(false) } });
    api.on(`PATCH ${PATH}`, ({ body }, next) => (body.shortNote ? { status: 400 } : next()));
    await tf.apply(first);
    await tf.apply({ ...first, name: 'b' });
    expect(held()).toMatchObject({ ...first, name: 'b' });
  });

  test('clears nothing when only the mask changes', async () => {
    const { tf, held } = await masked(inQuery(true));
    await tf.apply(first, { update_mask: 'name' });
    await tf.apply(first, { update_mask: 'name,shortNote' });
    expect(held()).toMatchObject(first);
  });
});

describe('the items that the API added to a list', () => {
  const schema = thing({ name: string, tags: list(string) });
  async function tagged() {
    const started = await start(schema);
    started.api.on('POST /things', (request, next) =>
      next({ ...request, body: { ...request.body, tags: ['system', ...request.body.tags] } }),
    );
    await started.tf.apply({ name: 'a', tags: ['x', 'y'] });
    return started;
  }

  test('stay where they are, whether the list changes or not', async () => {
    const { tf, held } = await tagged();
    await tf.apply({ name: 'b', tags: ['x', 'y'] });
    expect(held().tags).toEqual(['system', 'x', 'y']);
    expect(tf.warnings()).toEqual([]);
    await tf.apply({ name: 'b', tags: ['y', 'z'] });
    expect(tf.warnings()).toEqual(['tags keeps the items that the API added']);
    expect([held().tags, await tf.plan({ name: 'b', tags: ['y', 'z'] })]).toEqual([['system', 'y', 'z'], undefined]);
  });

  test('go once the user has taken them on and removed them', async () => {
    const { tf, held } = await tagged();
    await tf.apply({ name: 'a', tags: ['system', 'x'] });
    expect(held().tags).toEqual(['system', 'x']);
    await tf.apply({ name: 'a', tags: ['x'] });
    expect(held().tags).toEqual(['x']);
  });

  test('go when the list is emptied', async () => {
    const { tf, held } = await tagged();
    await tf.apply({ name: 'a', tags: [] });
    expect(held().tags).toEqual([]);
  });

  test("go with the user's item that they were made of", async () => {
    const store = (sent) => ({
      ...sent,
      tags: sent.tags.flatMap((tag) => (tag === 'all' ? ['push', 'pull', 'issue'] : tag)),
    });
    const { tf, held } = await start(schema, { store });
    for (const tags of [['all'], ['push']]) await tf.apply({ tags });
    expect(held().tags).toEqual(['push']);
  });

  test('are left out, with a warning, if the API refuses them', async () => {
    const { api, tf, held } = await tagged();
    api.on(`PUT ${PATH}`, ({ body }, next) => (body.tags.includes('system') ? { status: 422 } : next()));
    await tf.apply({ name: 'b', tags: ['x', 'y'] });
    expect([held().name, tf.warnings()]).toEqual(['b', ['The update removed items that the API had added']]);
  });

  test('stay if it is the read after the update that is refused', async () => {
    const { api, tf, held } = await tagged();
    api.on(`PUT ${PATH}`, (_, next) => {
      if (held().name === 'a') api.first(`GET ${PATH}`, { status: 400 });
      return next();
    });
    await expect(tf.apply({ name: 'b', tags: ['x', 'y'] })).rejects.toThrow('GET /things/{id} answered 400');
    expect(held()).toMatchObject({ name: 'b', tags: ['system', 'x', 'y'] });
  });

  test('are not doubled by an API that adds them at each write', async () => {
    const { tf, held } = await start(schema, { store: (sent) => ({ ...sent, tags: [...sent.tags, 'system'] }) });
    for (const name of ['a', 'b', 'c']) await tf.apply({ name, tags: ['x'] });
    expect(held().tags).toEqual(['x', 'system']);
  });
});

describe('list items', () => {
  const schema = thing({
    name: string,
    rules: list(object({ name: string, port: integer, protocol: string, source: string })),
  });

  test('a saved plan keeps a later outside change to a member that is not set', async () => {
    const { tf, held } = await start(schema);
    const rules = [{ port: 22, protocol: 'tcp' }];
    await tf.apply({ name: 'a', rules });
    held().rules[0].source = 'early';
    const saved = await tf.savePlan({ name: 'b', rules });
    held().rules[0].source = 'late';
    await saved.apply();
    expect(held()).toMatchObject({ name: 'b', rules: [{ port: 22, source: 'late' }] });
  });

  test.each([
    ['a new one does not inherit from an imported one that it resembles', {}, undefined],
    ['one of the same name is the imported one', { name: 'ssh' }, 'office'],
  ])('%s', async (_, naming, source) => {
    const { api, tf, held } = await start(schema);
    api.objects.set(PATH, { id: '1', rules: [{ ...naming, port: 22, protocol: 'tcp', source: 'office' }] });
    await tf.import('1');
    await tf.apply({ rules: [{ ...naming, port: 80, protocol: 'tcp' }] });
    expect(held().rules).toEqual([{ ...naming, port: 80, protocol: 'tcp', source }]);
  });
});

test('a nested property that the config ignores is sent back', async () => {
  const inner = object({ name: string, hidden: string });
  const config = {
    resources: { things: { attributes: { 'inner.hidden': { ignore: true }, 'items.hidden': { ignore: true } } } },
  };
  const { tf, held } = await start(thing({ inner, items: list(inner) }), { config });
  await tf.apply({ inner: { name: 'a' }, items: [{ name: 'a' }] });
  Object.assign(held(), { inner: { name: 'a', hidden: 'h' }, items: [{ name: 'a', hidden: 'i' }] });
  await tf.apply({ inner: { name: 'b' }, items: [{ name: 'new' }, { name: 'a' }] });
  expect(held()).toEqual({
    id: '1',
    inner: { name: 'b', hidden: 'h' },
    items: [{ name: 'new' }, { name: 'a', hidden: 'i' }],
  });
});

describe("an unset value that the update's enum forbids", () => {
  const withStates = (...values) => thing({ name: string, state: { ...string, enum: values } });
  async function pending() {
    const started = await start(withStates('pending', 'on'), { changes: { put: takes(withStates('on')) } });
    await started.tf.apply({ name: 'a' });
    started.held().state = 'pending';
    return started;
  }

  test('is kept if the API takes it back', async () => {
    const { tf, held } = await pending();
    await tf.apply({ name: 'b' });
    expect(held()).toMatchObject({ name: 'b', state: 'pending' });
  });

  test('is left out if the API refuses it', async () => {
    const { api, tf, held } = await pending();
    api.on(`PUT ${PATH}`, ({ body }, next) => (body.state ? { status: 400 } : next()));
    await tf.apply({ name: 'b' });
    expect(held().name).toBe('b');
  });
});

test('a create-only argument that an import could not find never replaces the object', async () => {
  const changes = { put: takes(thing()) };
  const { api, tf } = await start(thing({ name: string, seed: string }), {
    changes,
    view: (held) => ({ seed: null, ...held }),
  });
  api.objects.set(PATH, { id: '1', name: 'a' });
  await tf.import('1');
  await tf.apply({ name: 'b' });
  const saved = await tf.savePlan({ name: 'b', seed: 's' });
  expect([saved.replaces, tf.warnings()]).toEqual([false, ['seed is recorded, not changed']]);
  await saved.apply();
  expect([await tf.plan({ name: 'b', seed: 's' }), tf.warnings()]).toEqual([undefined, ['seed is not as configured']]);
  expect((await tf.savePlan({ name: 'b', seed: 'other' })).replaces).toBe(true);
});
