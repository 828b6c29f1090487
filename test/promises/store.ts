import {
  answers,
  boolean,
  crud,
  integer,
  list,
  map,
  object,
  openapi,
  parameter,
  readOnly,
  string,
  takes,
  thing,
  x,
} from '../support/specs.ts';

const required = { required: true };
const database = thing(
  {
    name: string,
    size: integer,
    tier: { ...string, enum: ['small', 'large'] },
    password: string,
    adminToken: { ...string, format: 'password' },
    host: readOnly(),
    connectionString: readOnly(),
    labels: map(string),
    rules: list(object({ port: integer, action: string })),
    extra: { type: 'object' },
    backup: object({ enabled: boolean, secretKey: string }),
  },
  ['name', 'password'],
);
const order = object({ id: readOnly(), item: string, idempotency_key: string }, ['item', 'idempotency_key']);

/** An API with something of each kind that a later edition treats differently. */
export const SPEC = openapi(
  {
    ...crud('/databases', database, { post: { parameters: [parameter('Idempotency-Key', 'header', required)] } }),
    ...crud('/databases/{id}/users', thing({ name: string, apiKey: readOnly() }), {
      id: 'user',
      put: false,
      patch: {},
    }),
    ...crud('/monitors', object({ name: string, note: string }), { id: 'name', post: false }),
    ...crud('/docs', object({ id: readOnly(), categorySlug: string, title: string }), { id: 'doc_category_slug' }),
    ...crud('/orders', order),
    ...crud('/hidden'),
    '/settings': {
      get: answers(object({ theme: string })),
      put: { ...takes(object({ theme: string })), ...answers() },
    },
    '/me': { get: { ...answers(thing()), security: [{ token: [] }] } },
  },
  { securitySchemes: { token: { type: 'apiKey', in: 'header', name: 'X-Token' } } },
);

export const CONFIG = {
  version: 1,
  provider: { name: 'demo' },
  exclude: ['hidden'],
  rules: { 'unmarked-secret': 'off' },
  resources: {
    databases: {
      gone: { status: [403] },
      attributes: { size: { ...x({ 'field-name': 'capacity' }), renamed_from: 'size' } },
    },
  },
};

export const objects = (capacity) => ({
  'demo_databases.a': `name = "Main"; capacity = ${capacity}; tier = "large"; password = "first"; admin_token_wo = "second"; admin_token_wo_version = 1; labels = { team = "a" }; rules = [{ port = 2 }, { port = 1 }]; extra = { a = [1, "b"] }; backup = { secret_key = "third" }`,
  'demo_databases_users.a': 'databases_id = demo_databases.a.id; name = "ann"',
  'demo_monitors.a': 'name = "web"; note = "mine"',
  'demo_orders.a': 'item = "pen"; idempotency_key = "k1"',
  'demo_settings.a': 'theme = "dark"',
  'data.demo_databases_instance.a': 'id = demo_databases.a.id',
});

/** What the API makes of a database: it respells, reorders, fills in and withholds. */
export function stored({ adminToken: _, ...held }, path) {
  if (!/^\/databases\/\w+$/.test(path)) return held;
  const rules = held.rules.map((rule) => ({ action: 'allow', ...rule })).sort((a, b) => a.port - b.port);
  return {
    ...held,
    name: held.name.toLowerCase(),
    host: 'db.example',
    connectionString: 'db://x',
    labels: { ...held.labels, system: 's' },
    rules,
  };
}
