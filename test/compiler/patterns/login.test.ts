import { expect, test } from 'vitest';
import { answers, compileClean, crud, object, openapi, parameter, string, takes } from '../../support/specs.ts';

const credentials = { email: string, password: string };
const call = (gives, properties = credentials, required = [], rest = {}) => ({
  post: { ...takes(object(properties, required)), ...answers(gives, 200, rest) },
});
const token = object({ token: string });
const key = (name, rest) => ({ type: 'apiKey', in: 'header', name, ...rest });
const bearer = { type: 'http', scheme: 'bearer' };

test.each([
  [
    'a bearer token',
    { '/auth/login': call(object({ data: object({ refresh_token: string, accessToken: string }) })) },
    { bearer },
    { keys: { username: 'email' }, token: { path: ['data', 'accessToken'], prefix: 'Bearer' } },
  ],
  [
    'the only key',
    { '/sessions': call(object({ session: object({ id: string }) })) },
    { key: key('X-Session') },
    { token: { path: ['session', 'id'], key: 'X-Session' } },
  ],
  [
    'a prefix in a description',
    { '/login': call(token) },
    { key: key('Authorization', { description: 'With required prefix "Token"' }) },
    { token: { prefix: 'Token' } },
  ],
  [
    'a grant',
    { '/oauth/token': call(object({ access_token: string }), { ...credentials, grant_type: string }) },
    {},
    { body: { grant_type: 'password' } },
  ],
  [
    'a cookie',
    { '/login': call(undefined, credentials, [], { headers: { 'Set-Cookie': { schema: string } } }) },
    {},
    { kind: 'login' },
  ],
  ['no scheme', { '/login': call(token) }, {}, { token: { key: 'Authorization', prefix: 'Bearer' } }],
  ['a registration', { '/auth/register': call(token) }, { bearer }, undefined],
  ['a lasting token', { '/auth/tokens': call(token) }, { bearer }, undefined],
  ['two logins', { '/admin/login': call(token), '/login': call(token) }, { bearer }, undefined],
  ['two keys that could carry it', { '/login': call(token) }, { one: key('A'), two: key('B') }, undefined],
  [
    'a property that nothing fills',
    { '/login': call(token, { ...credentials, otp: string }, ['otp']) },
    { bearer },
    undefined,
  ],
  [
    'basic authentication, which has those arguments already',
    { '/login': call(token) },
    { bearer, basic: { type: 'http', scheme: 'basic' } },
    undefined,
  ],
  [
    'a header that has one of them',
    { '/login': call(token), '/me': { get: { parameters: [parameter('username', 'header')], ...answers() } } },
    { bearer },
    undefined,
  ],
])('%s', async (_, paths, securitySchemes, wanted) => {
  const { provider } = (await compileClean(openapi({ ...crud('/things'), ...paths }, { securitySchemes }))).model;
  expect({ login: provider.securitySchemes.find(({ kind }) => kind === 'login') }).toMatchObject({ login: wanted });
  expect(provider.arguments.filter(({ name }) => name === 'password').length).toBe(
    Number(Boolean(wanted ?? securitySchemes.basic)),
  );
});
