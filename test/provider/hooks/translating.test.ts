import { describe, expect, test } from 'vitest';
import { THING, withThingHooks } from '../../support/hooks.ts';
import { crud, integer, list, map, object, string, thing } from '../../support/specs.ts';

describe.each(['put', 'patch'])('a value that is translated both ways, by %s', (method) => {
  const times = (size, factor) => size && size * factor;
  const write = ({ planned }, next) => next({ ...planned, size_gb: times(planned.size_gb, 4) });
  const read = async (_, next) => {
    const own = await next();
    return own && { ...own, size_gb: times(own.size_gb, 1 / 4) };
  };
  const start = () =>
    withThingHooks(
      { create: write, update: write, read },
      {
        paths: crud('/things', THING, method === 'patch' ? { put: false, patch: true } : {}),
        store: (own) => ({ sizeGb: 40, ...own }),
      },
    );

  test("converges, also when the new value in the API's form is the old one in the user's", async () => {
    const { tf, held } = await start();
    for (const sizeGb of [4, 1, 1]) {
      await tf.apply({ name: `n${held()?.sizeGb}`, sizeGb });
      expect([held().sizeGb, tf.state().size_gb, tf.warnings()]).toEqual([sizeGb * 4, sizeGb, []]);
    }
    held().sizeGb = 12;
    await tf.refresh();
    expect(tf.state().size_gb).toBe(3);
  });

  test('stays as the API has it while the user does not set it', async () => {
    const { tf, held } = await start();
    await tf.apply({ name: 'a' });
    await tf.apply({ name: 'b' });
    expect([held(), tf.state().size_gb, tf.warnings()]).toEqual([{ id: '1', name: 'b', sizeGb: 40 }, 10, []]);
  });
});

describe.each(['put', 'patch'])(
  'a part of a value that is passed to next leaves the rest as it is, by %s',
  (method) => {
    const secret = { ...string, writeOnly: true };
    const schema = thing({
      name: string,
      login: object({ user: string, proxy: { ...string, nullable: true }, password: secret }),
      labels: map(string),
      rules: list(object({ range: string })),
      pin: secret,
    });
    const write = ({ planned: { login, labels, rules, pin } }, next) =>
      next({
        login: { ...login, user: login.user.toLowerCase() },
        labels: { ...labels, managed: 'yes' },
        rules: rules.map((rule) => ({ ...rule, range: rule.range.toLowerCase() })),
        pin: `hash of ${pin}`,
      });
    const config = { name: 'a', labels: { own: '1' }, rules: [{ range: 'FE80' }], pin: '1234' };
    const login = (version, rest) => ({
      login: { user: 'Bob', password_wo: `secret ${version}`, password_wo_version: version, ...rest },
    });

    test('write-only values, removals, what the API added, and what it does not show', async () => {
      const paths = crud('/things', schema, method === 'patch' ? { put: false, patch: true } : {});
      const view = ({ pin: _, login: { password: __, ...rest }, ...own }) => ({ ...own, login: rest });
      const { api, tf, held } = await withThingHooks({ create: write, update: write }, { paths, view });
      api.on('POST /things', async (request, next) => {
        const { labels, rules } = request.body;
        return next({
          ...request,
          body: { ...request.body, labels: { ...labels, system: 'x' }, rules: [...rules, { range: 'all' }] },
        });
      });
      await tf.apply(config, login(1, { proxy: 'p' }));
      expect(held().login).toEqual({ user: 'bob', proxy: 'p', password: 'secret 1' });
      await tf.apply({ ...config, name: 'b' }, login(2));
      expect(held()).toMatchObject({
        login: { user: 'bob', proxy: null, password: 'secret 2' },
        labels: { own: '1', managed: 'yes', system: 'x' },
        rules: [{ range: 'fe80' }, { range: 'all' }],
      });
      expect(api.bodies(/^P[UA]/)[0].pin).toBe(method === 'put' ? 'hash of 1234' : undefined);
      expect(await tf.plan({ ...config, name: 'b' }, login(2))).toBeUndefined();
    });
  },
);

const eachPort = (tags) => tags.flatMap((port) => [`${port}/tcp`, `${port}/udp`]);
const prefixed = (labels) => Object.fromEntries(Object.entries(labels).map(([key, value]) => [`x/${key}`, value]));

test.each([
  [
    'items that become several',
    ({ tags }) => ({ tags: eachPort(tags) }),
    { tags: ['22'] },
    { tags: ['80'] },
    { tags: ['system', '80/tcp', '80/udp'] },
  ],
  [
    'an item made of another argument',
    ({ tags, name }) => ({ tags: [...tags, `of ${name}`] }),
    { name: 'a', tags: ['t'] },
    { name: 'b', tags: ['t'] },
    { tags: ['system', 't', 'of b'] },
  ],
  [
    'an entry that it adds no more',
    ({ labels, name }) => ({ labels: { ...labels, ...(name === 'a' && { open: 'yes' }) } }),
    { name: 'a', labels: { k: '1' } },
    { name: 'b', labels: { k: '1' } },
    { labels: { system: 'x', k: '1' } },
  ],
  [
    'keys of its own',
    ({ labels }) => ({ labels: prefixed(labels) }),
    { labels: { a: '1', b: '2' } },
    { labels: { a: '1' } },
    { labels: { system: 'x', 'x/a': '1' } },
  ],
  [
    'a form that the API has already',
    ({ size }) => ({ size: Math.ceil(size / 8) * 8 }),
    { size: 16 },
    { size: 12 },
    { size: 16 },
  ],
])(
  'an update removes what the hook sent before, and keeps what the API added: %s',
  async (_, translate, first, second, left) => {
    const write = ({ planned }, next) => next(translate(planned));
    const paths = crud('/things', thing({ name: string, size: integer, tags: list(string), labels: map(string) }));
    const { api, tf, held } = await withThingHooks({ create: write, update: write }, { paths });
    api.on('POST /things', (request, next) => {
      const { tags, labels } = request.body;
      return next({
        ...request,
        body: { ...request.body, tags: tags && ['system', ...tags], labels: labels && { system: 'x', ...labels } },
      });
    });
    await tf.apply(first);
    await tf.apply(second);
    expect(Object.fromEntries(Object.keys(left).map((key) => [key, held()[key]]))).toEqual(left);
    expect(await tf.plan(second)).toBeUndefined();
  },
);
