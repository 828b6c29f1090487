import { describe, expect, test } from 'vitest';
import { parseJson, stringifyJson } from '../../../src/provider/values/json.ts';
import { startApi } from '../../support/api.ts';
import { simulate, simulateSpec } from '../../support/simulator.ts';
import {
  answers,
  compileClean,
  content,
  crud,
  inVersion,
  list,
  object,
  openapi,
  parameter,
  readOnly,
  string,
  thing,
} from '../../support/specs.ts';

describe('an operation of which the spec names no security', () => {
  const securitySchemes = { token: { type: 'apiKey', in: 'header', name: 'X-Token' } };
  const me = { ...answers(thing()), security: [{ token: [] }] };
  const elsewhere = [{ url: 'https://other.invalid' }];

  test.each([
    ['is sent the key that another names', {}, me, 'k'],
    ['unless it says that it takes none', { security: [] }, me, undefined],
    ['or is on another host', { servers: elsewhere }, me, undefined],
    ['or the other is', {}, { ...me, servers: elsewhere }, undefined],
  ])('%s', async (_, post, get, sent) => {
    const api = await startApi();
    const spec = openapi(
      { ...crud('/things', thing(), { post }), '/me': { get } },
      { securitySchemes, servers: [{ url: 'https://api.invalid' }] },
    );
    await (await simulateSpec(spec, api, {}, { token: 'k' })).apply({ name: 'a' });
    expect(api.received('POST /things')[0].headers['x-token']).toBe(sent);
  });
});

test.each([
  [undefined, ['POST /v2/things', 'GET /v1/things/1']],
  ['v2', ['POST /v2/things', 'GET /v2/things/1']],
])("a server's variable has that server's default, unless it is set: %s", async (stage, calls) => {
  const api = await startApi();
  api.objects.set('/v1/things/1', { id: '1' });
  const servers = (value) => [{ url: `${api.url}/{stage}`, variables: { stage: { default: value, enum: [value] } } }];
  const { model } = await compileClean(
    openapi(crud('/things', thing(), { post: { servers: servers('v2') } }), { servers: servers('v1') }),
  );
  await (await simulate(model, undefined, { stage })).apply({});
  expect(api.requests.map(({ method, path }) => `${method} ${path}`)).toEqual(calls);
});

describe('OAuth 2 scopes', () => {
  const needs = (...scopes) => ({ security: [{ o: scopes }] });
  async function start(changes, grants) {
    const api = await startApi();
    const asked = () => api.received('POST /token').map(({ text }) => new URLSearchParams(text).get('scope'));
    api.on('POST /token', () =>
      grants(asked().at(-1)) ? { body: { access_token: `for ${asked().at(-1)}` } } : { status: 400 },
    );
    const securitySchemes = { o: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token', scopes: {} } } } };
    const spec = openapi(crud('/things', thing(), { delete: needs('admin'), ...changes }), {
      securitySchemes,
      ...needs('read'),
    });
    return { api, asked, tf: await simulateSpec(spec, api, {}, { client_id: 'client', client_secret: 's3cret' }) };
  }

  test('are those that the call needs', async () => {
    const { tf, asked } = await start({ post: needs('write') }, (scope) => !scope.includes('admin'));
    await tf.apply({ name: 'a' });
    await tf.refresh();
    expect(asked()).toEqual(['write', 'read']);
  });

  test('are all that the spec uses, once those prove too few', async () => {
    const { api, tf, asked } = await start({}, () => true);
    api.on('POST /things', ({ headers }, next) => (headers.authorization.includes('admin') ? next() : { status: 403 }));
    await tf.apply({ name: 'a' });
    expect(asked()).toEqual(['read', 'admin read']);
  });

  test('or where it lists none and the server insists', async () => {
    const { tf, asked } = await start({ post: needs() }, (scope) => scope !== null);
    await tf.apply({ name: 'a' });
    expect(asked().at(-1)).toBe('admin read');
  });

  test("and a refusal of those leaves the API's own", async () => {
    const { api, tf } = await start({}, (scope) => scope === 'read');
    api.on('POST /things', { status: 403 });
    await expect(tf.apply({ name: 'a' })).rejects.toThrow('POST /things answered 403');
  });
});

describe("a form's fields", () => {
  const FORM = 'application/x-www-form-urlencoded';
  const schema = thing({ tags: list(string), owner: object({ a: string, b: string }) });
  async function sent(spec, value) {
    const api = await startApi();
    await (await simulateSpec(spec, api)).apply(value);
    return api.received('POST /things')[0].text;
  }
  const encoded = (mediaType, encoding) =>
    openapi(crud('/things', schema, { post: { requestBody: { content: { [mediaType]: { schema, encoding } } } } }));
  const [tags, owner] = [{ tags: ['x', 'y'] }, { owner: { a: '1', b: '2' } }];

  test.each([
    [tags, {}, 'tags=x&tags=y'],
    [tags, { explode: false }, 'tags=x,y'],
    [tags, { style: 'spaceDelimited' }, 'tags=x+y'],
    [tags, { style: 'pipeDelimited' }, 'tags=x|y'],
    [tags, { style: 'deepObject', explode: true }, 'tags[0]=x&tags[1]=y'],
    [owner, {}, 'owner[a]=1&owner[b]=2'],
    [owner, { style: 'form' }, 'a=1&b=2'],
    [owner, { style: 'form', explode: false }, 'owner=a,1,b,2'],
    [owner, { contentType: 'application/json' }, 'owner={"a":"1","b":"2"}'],
  ])('%j with the encoding %j is %s', async (value, encoding, wanted) => {
    expect(decodeURIComponent(await sent(encoded(FORM, { tags: encoding, owner: encoding }), value))).toBe(wanted);
  });

  test('are encoded so in a multipart body too', async () => {
    const text = await sent(
      encoded('multipart/form-data', { tags: { explode: false }, owner: { contentType: 'application/owner+json' } }),
      { ...tags, ...owner },
    );
    expect(text).toContain('name="tags"\r\n\r\nx,y\r\n');
    expect(text).toContain('name="owner"\r\nContent-Type: application/owner+json\r\n');
  });

  test.each([
    ['tags', undefined, 'tags=x,y'],
    ['tags', 'pipes', 'tags=x|y'],
    ['tags', 'multi', 'tags=x&tags=y'],
    ['tags[]', undefined, 'tags[]=x&tags[]=y'],
  ])('in Swagger 2, %s as %s is %s', async (name, collectionFormat, wanted) => {
    const spec = inVersion('2.0', openapi(crud('/things', thing(), { put: false })));
    Object.assign(spec.paths['/things'].post, {
      consumes: [FORM],
      parameters: [{ name, in: 'formData', ...list(string), collectionFormat }],
    });
    expect(decodeURIComponent(await sent(spec, { [name]: ['x', 'y'] }))).toBe(wanted);
  });
});

test.each([
  ['by its media type', 'application/vnd.api+json', readOnly()],
  ['by its shape', 'application/json', string],
])('JSON:API, known %s, gets its type in each request and its id in an update', async (_, mediaType, id) => {
  const api = await startApi();
  api.on(/things/, async (request, next) => ({
    body: { data: (await next({ ...request, body: request.body?.data })).body },
  }));
  const document = object({
    data: object({ id, type: { ...string, enum: ['things'] }, attributes: object({ name: string }) }),
  });
  const takes = { requestBody: content(document, mediaType) };
  const tf = await simulateSpec(openapi(crud('/things', document, { post: takes, put: false, patch: takes })), api);
  for (const name of ['a', 'b']) await tf.apply({ attributes: { name } });
  expect(api.bodies(/^(POST|PATCH)/)).toEqual([
    { data: { type: 'things', attributes: { name: 'a' } } },
    { data: { id: '1', type: 'things', attributes: { name: 'b' } } },
  ]);
});

test('the key __proto__ survives beside a number that needs the exact parser', () => {
  const text = '{"a":{"__proto__":{"b":"\\"__proto__\\":"}},"n":12345678901234567890}';
  expect(stringifyJson(parseJson(text))).toBe(text);
});

test("the provider's query arguments follow a link to the next page", async () => {
  const api = await startApi();
  const needs = { parameters: [parameter('api_key', 'query', { required: true })] };
  const paths = crud('/things', thing(), { list: needs, post: needs, get: false, put: needs, delete: needs });
  api.on('GET /things', ({ query }) =>
    query.page
      ? { body: [...api.objects.values()] }
      : { body: [{ id: '9' }], headers: { link: '</things?page=2>; rel="next"' } },
  );
  const tf = await simulateSpec(openapi(paths), api, { edition: 2 }, { api_key: 'k' });
  await tf.apply({ name: 'a' });
  expect([...new Set(api.requests.map(({ rawQuery }) => rawQuery))]).toEqual(['api_key=k', 'page=2&api_key=k']);
});

test('the size of a page is not added to a link to the next', async () => {
  const api = await startApi();
  const limit = parameter('limit', 'query', { schema: { type: 'integer', maximum: 100 } });
  const paths = crud('/things', thing(), { list: { parameters: [limit, parameter('cursor', 'query')] }, get: false });
  api.on('GET /things', ({ query }) =>
    query.cursor
      ? { body: [...api.objects.values()] }
      : { body: [{ id: '9' }], headers: { link: '</things?cursor=abc>; rel="next"' } },
  );
  await (await simulateSpec(openapi(paths), api, { edition: 2 })).apply({ name: 'a' });
  expect(api.received('GET /things').map(({ rawQuery }) => rawQuery)).toEqual(['limit=100', 'cursor=abc']);
});
