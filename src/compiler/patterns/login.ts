import type { Json, JsonPath } from '../../model/index.ts';
import type { Api, ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { snakeCase } from '../names.ts';
import { constantFor } from '../operations/constant.ts';
import { answerOf, successResponses } from '../operations/media.ts';
import { isStructured } from '../operations/property-path.ts';
import { LOGIN_PASSWORD, LOGIN_PATH, LOGIN_TOKENS, LOGIN_USER, OTHER_THAN_LOGIN } from '../vocabulary.ts';

/** What a login call takes and gives, as far as its spec shows. */
export interface LoginShape {
  username?: string;
  password?: string;
  /** For its other required properties. Undefined where nothing can fill one. */
  constants: { [key: string]: Json | undefined };
  token?: JsonPath;
  setsCookie: boolean;
}

function tokenIn(answer: Schema | undefined): JsonPath | undefined {
  if (answer?.type === 'string') return [];
  const members = [...(answer?.flattened.properties ?? [])].flatMap(([key, schema]): string[][] =>
    isStructured(schema) ? [...schema.flattened.properties.keys()].map((inner) => [key, inner]) : [[key]],
  );
  const nameOf = (path: string[]): string =>
    /^session$/i.test(path[0] ?? '') && path[1] === 'id' ? 'session_id' : snakeCase(path.at(-1) ?? '');
  const byDepth = members.toSorted((a, b) => a.length - b.length);
  return LOGIN_TOKENS.map((name) => byDepth.find((path) => name.test(nameOf(path)))).find(Boolean);
}

export function loginShapeOf(operation: ApiOperation): LoginShape {
  const body = operation.body.find(({ schema }) => isStructured(schema))?.schema;
  const properties = [...(body?.flattened.properties ?? [])].filter(([, schema]) => !schema.flag('readOnly'));
  const named = (pattern: RegExp): string[] =>
    properties.map(([key]) => key).filter((key) => pattern.test(snakeCase(key)));
  const users = named(LOGIN_USER);
  const username =
    users.find((key) => body?.required.has(key)) ?? users.find((key) => /^user_?name$/i.test(key)) ?? users[0];
  const [password] = named(LOGIN_PASSWORD);
  const others = properties.filter(
    ([key]) => key !== username && key !== password && (body?.required.has(key) || key === 'grant_type'),
  );
  return {
    username,
    password,
    constants: Object.fromEntries(
      others.map(([key, schema]) => [key, key === 'grant_type' ? 'password' : constantFor(schema)]),
    ),
    token: tokenIn(answerOf(operation).schema),
    setsCookie: successResponses(operation).some(({ headers }) => headers.includes('set-cookie')),
  };
}

/** The one call that plainly trades a user name and a password for a session. */
export function findLogin({ operations, securitySchemes }: Api): ApiOperation | undefined {
  const hasCookieScheme = securitySchemes.some(({ node }) => node.in === 'cookie');
  const candidates = operations.filter((operation) => {
    if (
      operation.method !== 'POST' ||
      operation.path.includes('{') ||
      operation.node.deprecated === true ||
      operation.broken.length > 0
    )
      return false;
    const words = snakeCase(operation.path);
    if (!LOGIN_PATH.test(words) || OTHER_THAN_LOGIN.test(words) || /(token|key|user|account)s$/.test(words))
      return false;
    const { username, password, constants, token, setsCookie } = loginShapeOf(operation);
    return (
      username && password && !Object.values(constants).includes(undefined) && (token || setsCookie || hasCookieScheme)
    );
  });
  return candidates.length === 1 ? candidates[0] : undefined;
}
