import { beforeAll, describe, expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import {
  answers,
  crud,
  integer,
  inVersion,
  list,
  object,
  openapi,
  parameter,
  readOnly,
  string,
  thing,
  VERSIONS,
  x,
} from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const POLLED = x({
  'resource-poll-enabled': true,
  'resource-poll-pending-statuses': 'queued, working',
  'resource-poll-completed-statuses': 'ready',
});
const withKey = (name) => ({ post: { security: [{ [name]: [] }] } });
const marked = (extensions, schema = string) => ({ ...schema, ...x(extensions) });

/** Each read gives the next status. Once they run out, the route is ordinary again. */
function progress(api, route, shape, ...statuses) {
  api.on(route, async (_, next) =>
    statuses.length > 0 ? { body: { id: '1', ...(await next()).body, ...shape(statuses.shift()) } } : next(),
  );
}

describe.each(VERSIONS)('in a spec of version %s', (version) => {
  let api;
  let other;
  let tf;
  let schema;
  let shown;
  const configuration = (changes = {}) =>
    blocks({
      'demo_renamed.a': '',
      'demo_hosted.a': '',
      'demo_regional_v1_east.a': '',
      'demo_regional_v1_west.a': '',
      'demo_jobs.a': '',
      'demo_builds.a': '',
      'demo_keyed.a': 'code = "c1"',
      'demo_props.a': `${Object.entries({
        better: '"b"',
        zone: '"z"',
        kind: '"k"',
        inner: '{ frozen = "f" }',
        secret: '"hush-1"',
        password: '"hush-2"',
        pin: '"hush-3"',
        tags: '["b", "a"]',
        ...changes,
      })
        .map(([name, value]) => `${name} = ${value}; `)
        .join('')}legacy {; size = 3; }`,
      'demo_headed.a': 'name = demo_props.a.legacy[0].size',
      'demo_bearers.a': '',
      'demo_doubled.a': '',
      'demo_queries.a': '',
      'demo_refreshed.a': '',
    });

  beforeAll(async () => {
    api = await startApi({
      store: (held, path) =>
        path.includes('props') ? { picked: 'by-api', ...held, tags: held.tags.toSorted() } : held,
    });
    other = await startApi();
    const [east, west] = [api, other].map(({ host }) => host.split(':')[1]);
    const job = thing({ status: readOnly() });
    const build = thing({
      status: string,
      progress: marked({ 'field-status': true }, object({ phase: marked({ 'field-status': true }) })),
    });
    const spec = openapi(
      {
        ...crud('/hidden', thing(), { post: x({ 'exclude-resource': true }) }),
        ...crud('/originals'),
        ...crud('/hosted', thing(), { post: x({ 'resource-host': other.host }) }),
        ...crud('/v1/regional', thing(), { post: x({ 'resource-host': '127.0.0.1:${port}' }) }),
        ...crud('/jobs', job, { post: answers(job, 202, POLLED), delete: answers(undefined, 202, POLLED) }),
        ...crud('/builds', build, { post: answers(build, 201, POLLED) }),
        ...crud('/keyed', object({ code: marked({ id: true }), id: readOnly() })),
        ...crud(
          '/props',
          thing({
            worse: marked({ 'field-name': 'better' }),
            zone: marked({ 'force-new': true }),
            kind: marked({ immutable: true }),
            inner: object({ frozen: marked({ immutable: true }) }),
            secret: marked({ sensitive: true }),
            password: { ...string, format: 'password' },
            pin: { ...string, writeOnly: true },
            picked: marked({ computed: true }),
            tier: { ...string, default: 'basic' },
            tags: marked({ 'ignore-order': true }, list(string)),
            legacy: marked({ 'complex-object-legacy-config': true }, object({ size: integer })),
          }),
        ),
        ...crud('/headed', thing(), {
          post: {
            parameters: [parameter('X-Request-ID', 'header'), parameter('X-Org', 'header', x({ header: 'company' }))],
          },
        }),
        ...crud('/bearers', thing(), withKey('bearer')),
        ...crud('/doubled', thing(), withKey('prefixed')),
        ...crud('/queries', thing(), withKey('inQuery')),
        ...crud('/refreshed', thing(), withKey('refresh')),
      },
      {
        servers: [{ url: api.url }],
        ...x({ 'resource-regions-port': `${east}, ${west}` }),
        securitySchemes: {
          bearer: { type: 'apiKey', in: 'header', ...x({ 'authentication-scheme-bearer': true }) },
          prefixed: { type: 'apiKey', in: 'header', ...x({ 'authentication-scheme-bearer': true }) },
          inQuery: { type: 'apiKey', in: 'query', ...x({ 'authentication-scheme-bearer': true }) },
          refresh: { type: 'apiKey', in: 'header', ...x({ 'refresh-token-url': `${api.url}/token` }) },
        },
      },
    );
    Object.assign(spec.paths['/originals'], x({ 'resource-name': 'renamed' }));
    api.on('POST /token', { headers: { authorization: 'Bearer short-lived' } });
    api.on('POST /keyed', (request, next) => next({ ...request, body: { ...request.body, id: request.body.code } }));
    api.on('POST /jobs', async (_, next) => ({ ...(await next()), status: 202 }));
    progress(api, 'GET /jobs/1', (status) => ({ status }), 'queued', 'working', 'ready');
    progress(api, 'GET /builds/1', (phase) => ({ status: 'other', progress: { phase } }), 'working', 'ready');
    const provider =
      'x_request_id = "r1"\ncompany = "acme"\nbearer = "t1"\nprefixed = "Bearer t2"\nin_query = "t3"\nrefresh = "long-lived"';
    tf = await terraform(inVersion(version, spec), { provider });
    const write = tf.write.bind(tf);
    tf.write = (text) => write(text?.replace('_east', `_${east}`).replace('_west', `_${west}`));
    schema = await tf.schema();
    shown = await tf.write(configuration()).run(['apply', '-auto-approve', '-no-color']);
    expect(shown.stderr).toBe('');
  });

  test('exclude-resource leaves it out', () => {
    expect(
      Object.keys({ ...schema.resource_schemas, ...schema.data_source_schemas }).filter((name) =>
        name.includes('hidden'),
      ),
    ).toEqual([]);
  });

  test('resource-name on the path replaces the name', () => expect(api.writes()).toContain('POST /originals'));

  test('resource-host takes all of its calls', () => {
    expect(other.received(/hosted/).map(({ method }) => method)).toEqual(['POST', 'GET']);
    expect(api.received(/hosted/)).toEqual([]);
  });

  test('resource-regions makes one resource per region', () => {
    expect([api, other].map((each) => each.received('POST /v1/regional').length)).toEqual([1, 1]);
  });

  test('polling reads until the status is a completed one', () => {
    expect(api.received('GET /jobs/1')).toHaveLength(3);
    expect(tf.state('demo_jobs.a').status).toBe('ready');
  });

  test('field-status may be an object, whose members are computed', () => {
    expect(api.received('GET /builds/1')).toHaveLength(2);
    expect(tf.state('demo_builds.a').progress).toEqual({ phase: 'ready' });
    expect(
      schema.resource_schemas.demo_builds.block.attributes.progress.nested_type.attributes.phase.optional,
    ).toBeUndefined();
  });

  test('id names the identifier', () => expect(api.received('GET /keyed/*')[0].path).toBe('/keyed/c1'));

  test('field-name, computed, a default, an object and a legacy block are sent as the API spells them', () => {
    expect(api.bodies('POST /props')).toEqual([
      {
        worse: 'b',
        zone: 'z',
        kind: 'k',
        inner: { frozen: 'f' },
        secret: 'hush-1',
        password: 'hush-2',
        pin: 'hush-3',
        tier: 'basic',
        tags: ['b', 'a'],
        legacy: { size: 3 },
      },
    ]);
    expect(tf.state('demo_props.a')).toMatchObject({ picked: 'by-api', tags: ['b', 'a'] });
    expect(api.bodies('POST /headed')).toEqual([{ name: '3' }]);
  });

  test('the plan shows a default, and no sensitive value', () => {
    expect(shown.stdout).toMatch(/tier += "basic"/);
    expect(shown.stdout).not.toContain('hush');
  });

  test('header names the argument that fills it', () => {
    expect(api.received('POST /headed')[0].headers).toMatchObject({ 'x-request-id': 'r1', 'x-org': 'acme' });
  });

  test('authentication-scheme-bearer never doubles the word, and uses access_token in the query', () => {
    expect(['bearers', 'doubled'].map((path) => api.received(`POST /${path}`)[0].headers.authorization)).toEqual([
      'Bearer t1',
      'Bearer t2',
    ]);
    expect(api.received('POST /queries')[0].query).toEqual({ access_token: 't3' });
  });

  test('refresh-token-url exchanges the token', () => {
    expect(['token', 'refreshed'].map((path) => api.received(`POST /${path}`)[0].headers.authorization)).toEqual([
      'Bearer long-lived',
      'Bearer short-lived',
    ]);
  });

  test('immutable refuses a change at plan time, at any depth', async () => {
    api.forget();
    const { errors } = await tf.tryApply(configuration({ kind: '"other"', inner: '{ frozen = "other" }' }));
    expect(errors.map((text) => text.split(':')[0]).sort()).toEqual(['inner.frozen is immutable', 'kind is immutable']);
    expect(api.writes()).toEqual([]);
  });

  test("ignore-order keeps the user's order, and new items follow", async () => {
    expect(await tf.plan(configuration({ tags: '["a", "b"]' }))).toEqual({});
    api.objects.get('/props/1').tags = ['0', 'a', 'b'];
    await tf.apply(configuration(), '-refresh-only');
    expect(tf.state('demo_props.a').tags).toEqual(['b', 'a', '0']);
  });

  test('force-new replaces, and a polled delete waits for 404', async () => {
    api.forget();
    api.on('DELETE /jobs/1', async (_, next) => {
      progress(api, 'GET /jobs/1', (status) => ({ status }), 'working', 'working');
      return { ...(await next()), status: 202 };
    });
    await tf.apply(configuration({ zone: '"y"' }).replace(/resource "demo_jobs"[^}]*}/, ''));
    expect(api.writes().filter((line) => line.includes('props'))).toEqual(['DELETE /props/1', 'POST /props']);
    expect(api.received(/jobs/).map(({ method }) => method)).toEqual(['GET', 'DELETE', 'GET', 'GET', 'GET']);
  });
});

test('a status in neither list fails, a timeout ends the wait, and both leave the object tainted', async () => {
  const job = thing({ status: readOnly() });
  const polled = (path, rest = {}) => crud(path, job, { post: { ...answers(job, 201, POLLED), ...rest } });
  const timed = x({ 'resource-timeout': '0.01m' });
  const api = await startApi({
    store: (held, path) => ({ ...held, status: path.includes('broken') ? 'exploded' : 'working' }),
  });
  const tf = await terraform(
    openapi({
      ...polled('/broken'),
      ...polled('/slow', timed),
      ...polled('/overridden', timed),
      ...polled('/fallback'),
    }),
    { api },
  );
  const bodies = {
    'demo_broken.a': '',
    'demo_slow.a': '',
    'demo_overridden.a': 'timeouts {; create = "1s"; default = "1h"; }',
    'demo_fallback.a': 'timeouts {; default = "0.5s"; }',
  };
  const { diagnostics } = await tf.tryApply(blocks(bodies));
  expect(Object.fromEntries(diagnostics.map(({ address, detail }) => [address, detail]))).toEqual({
    'demo_broken.a': expect.stringContaining('status is "exploded"'),
    'demo_slow.a': expect.stringContaining('within 0.6 s'),
    'demo_overridden.a': expect.stringContaining('within 1 s'),
    'demo_fallback.a': expect.stringContaining('within 0.5 s'),
  });
  for (const address of Object.keys(bodies))
    expect(tf.instance(address)).toMatchObject({ status: 'tainted', attributes: { id: '1' } });
  expect(api.received('GET /broken/1')).toHaveLength(1);
  expect((await tf.tryPlan(blocks({ 'demo_slow.a': 'timeouts {; read = "-5s"; }' }))).errors[0]).toContain(
    'timeouts.read must be a duration',
  );
});

test('the config file can say what extensions say', async () => {
  const api = await startApi();
  const job = thing({ phase: readOnly(), code: string, old: string });
  const spec = openapi(
    { ...crud('/jobs', job, { post: { parameters: [parameter('X-Org', 'header')] } }), ...crud('/hidden') },
    {
      securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } },
      security: [{ key: [] }],
      servers: [{ url: 'http://127.0.0.1:9' }],
    },
  );
  const config = {
    resources: {
      jobs: {
        ...x({ 'resource-host': api.host }),
        create: POLLED,
        attributes: {
          phase: x({ 'field-status': true }),
          code: x({ 'force-new': true }),
          old: x({ 'field-name': 'better' }),
        },
      },
      hidden: x({ 'exclude-resource': true }),
    },
    headers: { 'X-Org': x({ header: 'company' }) },
    security_schemes: { key: x({ 'authentication-scheme-bearer': true }) },
  };
  progress(api, 'GET /jobs/1', (phase) => ({ phase }), 'queued', 'ready');
  const tf = await terraform(spec, { config, provider: 'company = "acme"\nkey = "k"' });
  await tf.apply(blocks({ 'demo_jobs.a': 'code = "1"; better = "b"' }));
  expect(api.requests).toMatchObject([
    { body: { code: '1', old: 'b' }, headers: { 'x-org': 'acme', authorization: 'Bearer k' } },
    { method: 'GET' },
    { method: 'GET' },
  ]);
  expect(await tf.plan(blocks({ 'demo_jobs.a': 'code = "2"; better = "b"' }))).toEqual({ 'demo_jobs.a': 'replace' });
  expect(Object.keys((await tf.schema()).resource_schemas)).toEqual(['demo_jobs']);
});
