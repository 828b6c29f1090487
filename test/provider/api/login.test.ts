import { describe, expect, test } from 'vitest';
import { answers, crud, object, string, takes } from '../../support/specs.ts';
import { start, within } from '../../support/steps.ts';

const USER = { username: 'ann', password: 'open sesame' };
const form = takes(object({ user: string, password: string }));
const root = {
  securitySchemes: { session: { type: 'apiKey', in: 'header', name: 'X-Session' } },
  security: [{ session: [] }],
};

/** Only the session of the latest login is valid. `issue` gives it out, and `read` finds it in a request. */
async function guarded({
  post = { ...form, ...answers(object({ token: string })) },
  issue = (token) => ({ body: { token } }),
  read = ({ headers }) => headers['x-session'],
  login,
  ...rest
} = {}) {
  const started = await start({ ...crud('/things'), '/login': { post } }, undefined, {
    root,
    settings: USER,
    config: { login },
    ...rest,
  });
  const sessions = { valid: undefined };
  started.api.on(/things/, (request, next) =>
    sessions.valid && read(request) === sessions.valid
      ? next()
      : { status: 401, body: { message: `bad ${read(request)}` } },
  );
  started.api.on('POST /login', ({ body, headers }) => {
    if (body?.password !== USER.password && headers.authorization !== `Basic ${btoa('ann:open sesame')}`)
      return { status: 401, body: { message: 'no' } };
    sessions.valid = `session-${started.api.received('POST /login').length}`;
    return issue(sessions.valid);
  });
  return { ...started, sessions, logins: () => started.api.received('POST /login').length };
}

describe.concurrent('a login', () => {
  const bare = { post: { ...form, ...answers() }, root: {} };
  test.each([
    ['that is inferred', {}],
    [
      'with the token in a header',
      { login: { path: '/login', token_header: 'X-Token' }, issue: (token) => ({ headers: { 'x-token': token } }) },
    ],
    [
      'by basic authentication, that answers the bare token',
      { post: answers(), login: { path: '/login', token_from: '' }, issue: (text) => ({ text }) },
    ],
    [
      'for a spec with no scheme',
      {
        ...bare,
        login: { path: '/login', token_from: 'token' },
        read: ({ headers }) => headers.authorization?.replace('Bearer ', ''),
      },
    ],
    [
      'that sets cookies and redirects',
      {
        ...bare,
        login: { path: '/login' },
        issue: (token) => ({
          status: 302,
          headers: { location: '/', 'set-cookie': [`sid=${token}; HttpOnly`, 'lang=en'] },
        }),
        read: ({ headers }) => /^sid=(.*); lang=en$/.exec(headers.cookie)?.[1],
      },
    ],
  ])('%s is shared by calls, and renewed on 401', async (_, options) => {
    const { api, tf, sessions, logins } = await guarded(options);
    const all = [tf, tf.another(), tf.another()];
    await Promise.all(all.map((each) => each.apply({ name: 'a' })));
    expect(logins()).toBe(1);
    sessions.valid = undefined;
    await Promise.all(all.map((each) => each.destroy()));
    expect([logins(), api.objects.size]).toEqual([2, 0]);
  });

  test('may take the two deep inside its body', async () => {
    const login = {
      path: '/login',
      username_as: 'auth.user.name',
      password_as: 'auth.user.password',
      body: { auth: { scope: 'all' } },
    };
    const { api, tf } = await guarded({
      post: { ...takes(object({ auth: object({}) }, ['auth'])), ...answers(object({ token: string })) },
      login,
    });
    await tf.apply({ name: 'a' }).catch(() => {});
    expect(api.bodies('POST /login')).toEqual([
      { auth: { scope: 'all', user: { name: 'ann', password: USER.password } } },
    ]);
  });

  test('gives way to a token that the user has', async () => {
    const { tf, sessions, logins } = await guarded({ settings: { ...USER, session: 'given' } });
    sessions.valid = 'given';
    await tf.apply({ name: 'a' });
    expect(logins()).toBe(0);
  });

  test('that is refused is not repeated, and nothing is possibly created', async () => {
    const { tf, logins } = await guarded({ settings: { ...USER, password: 'wrong' } });
    for (const name of ['a', 'b'])
      await expect(tf.apply({ name })).rejects.toThrow(
        "The login at POST /login failed: It answered 401. The API said: no\n\nCheck the provider's",
      );
    expect(logins()).toBe(1);
  });

  test.each([
    ['a session that the API repeats', { read: ({ headers }) => `${headers['x-session']}!` }, 'bad ***!'],
    ['a token under another name', { issue: (jwt) => ({ body: { jwt } }) }, 'with no token in token'],
  ])('never shows %s', async (_, options, wanted) => {
    const { message } = await (await guarded(options)).tf.apply({ name: 'a' }).catch((error) => error);
    expect([message.includes(wanted), message.includes('session-')]).toEqual([true, false]);
  });

  test('that stalls ends with the timeout of the resource', async () => {
    const { tf } = await guarded({ issue: () => 'stall' });
    await expect(tf.apply({ name: 'a' }, within('0.3s'))).rejects.toThrow('The create timed out');
    await tf.interrupt();
  });

  test('is named when there are no credentials', async () => {
    await expect((await guarded({ settings: {} })).tf.apply({ name: 'a' })).rejects.toThrow(
      'set session; or username and password',
    );
  });
});
