import { createServer } from 'node:http';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { selfSignedCertificate } from '../../src/provider/plugin/certificate.ts';
import { listen, startApi } from '../support/api.ts';
import { crud, integer, list, object, openapi, string, thing } from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const spec = openapi(crud('/things'));
const one = blocks({ 'demo_things.a': 'name = "a"' });
const byName = ({ url }) => url.replace('127.0.0.1', 'localhost');

test('429, 5xx, stalls and broken connections are retried, and Retry-After is kept to', async () => {
  const api = await startApi();
  const times = [];
  api.first('POST /things', { status: 429, headers: { 'retry-after': '1' } });
  api.on('POST /things', (_, next) => times.push(Date.now()) && next());
  api.first('GET /things/1', { status: 503 }, 'cut', 'stall');
  await (await terraform(spec, { api, provider: 'request_timeout = "1s"' })).apply(one);
  expect(api.requests.map(({ method }) => method)).toEqual(['POST', 'POST', 'GET', 'GET', 'GET', 'GET']);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(990);
});

test('connections are kept alive, and gzip is read', async () => {
  const api = await startApi();
  api.on(/./, async (_, next) => ({
    headers: { 'content-encoding': 'gzip' },
    text: gzipSync(JSON.stringify((await next()).body)),
  }));
  const tf = await terraform(spec, { api });
  await tf.apply(one);
  expect(tf.state('demo_things.a').id).toBe('1');
  expect(api.requests[0].headers['accept-encoding']).toBe('gzip');
  expect(api.requests[1].socket).toBe(api.requests[0].socket);
});

test('a response past the cap is refused, compressed or not', async () => {
  const api = await startApi();
  const huge = JSON.stringify({ id: '1', name: 'x'.repeat(2 ** 21) });
  api.on('GET /things/1', { text: huge });
  api.on('GET /things/2', { headers: { 'content-encoding': 'gzip' }, text: gzipSync(huge) });
  const tf = await terraform(spec, { api, provider: 'max_response_mb = 1' });
  const { errors } = await tf.tryPlan(
    blocks({ 'data.demo_things_instance.a': 'id = "1"', 'data.demo_things_instance.b': 'id = "2"' }),
  );
  expect(errors).toEqual(Array(2).fill(expect.stringContaining('larger than the limit of 1 MiB')));
});

test('HTTPS_PROXY tunnels, HTTP_PROXY forwards, and NO_PROXY goes past both', async () => {
  const tls = selfSignedCertificate();
  const [secure, plain] = [await startApi({ tls }), await startApi()];
  const seen = [];
  const proxy = createServer(
    ({ method, url }, response) => seen.push(`${method} ${url}`) && response.end('{"id":"9","name":"a"}'),
  );
  proxy.on('connect', ({ url }, socket) => {
    seen.push(`CONNECT ${url}`);
    const upstream = connect(Number(url.split(':')[1]), '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const [from, to] of [
      [socket, upstream],
      [upstream, socket],
    ])
      from.on('error', () => to.destroy()).pipe(to);
  });
  const via = `http://${await listen(proxy)}`;
  const apply = async (endpoint, exempt) => {
    const env = {
      DEMO_ENDPOINT: endpoint,
      DEMO_CA_CERTIFICATE: tls.cert,
      no_proxy: undefined,
      https_proxy: undefined,
      http_proxy: undefined,
      HTTPS_PROXY: via,
      HTTP_PROXY: via,
      NO_PROXY: exempt,
    };
    await (await terraform(spec, { env })).apply(one);
    return seen.splice(0)[0];
  };
  expect(await apply(byName(secure), '')).toBe(`CONNECT ${byName(secure).slice(8)}`);
  expect(await apply(plain.url, '')).toBe(`POST ${plain.url}/things`);
  expect(await apply(byName(secure), 'example.com, localhost')).toBeUndefined();
  expect(secure.objects.size).toBe(2);
});

test('a client certificate is presented, and insecure skips the check of the server', async () => {
  const [server, client] = [selfSignedCertificate(), selfSignedCertificate()];
  const api = await startApi({ tls: { ...server, ca: client.cert, requestCert: true } });
  const tf = await terraform(spec, { api, provider: 'insecure = true\nmax_retries = 0' });
  expect((await tf.tryApply(one)).code).toBe(1);
  expect(api.requests).toEqual([]);
  Object.assign(tf.env, { DEMO_CLIENT_CERTIFICATE: client.cert, DEMO_CLIENT_KEY: client.key });
  await tf.apply();
  expect(api.writes()).toEqual(['POST /things']);
});

test("an error names the operation, the status and the API's message, at the attribute that the API names", async () => {
  const replies = {
    rest: { maxSize: ['Too large.'] },
    problem: { title: 'Invalid', 'invalid-params': [{ name: 'maxSize', reason: 'Too large.' }] },
    pointer: { errors: [{ detail: 'Too large.', source: { pointer: '/data/attributes/maxSize' } }] },
    located: { detail: [{ loc: ['body', 'maxSize'], msg: 'Too large.' }] },
  };
  const names = Object.keys(replies);
  const api = await startApi();
  for (const name of names) api.on(`POST /${name}`, { status: 422, body: replies[name] });
  const schema = thing({ name: string, maxSize: integer, rules: list(object({ port: integer })) });
  const tf = await terraform(openapi(Object.assign({}, ...names.map((name) => crud(`/${name}`, schema)))), { api });
  const { diagnostics } = await tf.tryApply(
    blocks(Object.fromEntries(names.map((name) => [`demo_${name}.a`, 'name = "a"; max_size = 9']))),
  );
  expect(
    diagnostics.map(({ summary, detail, snippet }) => [summary, detail.includes('Too large.'), snippet.code]).sort(),
  ).toEqual(names.sort().map((name) => [`POST /${name} answered 422 Unprocessable Entity`, true, 'max_size = 9']));
});
