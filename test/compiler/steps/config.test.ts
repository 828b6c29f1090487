import { expect, test } from 'vitest';
import {
  answers,
  compile,
  crud,
  integer,
  list,
  object,
  openapi,
  readOnly,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const spec = openapi(
  {
    ...crud(
      '/things',
      thing({
        name: string,
        size: integer,
        status: readOnly({ ...string, enum: ['online', 'off'] }),
        rules: list(object({ port: integer })),
      }),
    ),
    '/things/{id}/actions': {
      post: {
        ...takes(object({ type: string, size: integer, gb: integer }, ['type'])),
        ...answers(object({ job_id: string })),
      },
    },
    '/things/{id}/disks/{disk}/grow': { post: answers() },
    '/things/{id}/log': { get: answers(string) },
    '/jobs/{job}': { get: answers(object({ id: string, state: string })) },
    '/sessions': { post: { ...takes(object({ who: string, secret: string })), ...answers(object({ token: string })) } },
  },
  { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'Key' } } },
);
const actions = 'method: POST, path: "/things/{id}/actions"';

/** Each error as `line: message`, whether it stops the reading or is a finding. */
async function errorsOf(config) {
  const found = ({ findings }) =>
    findings
      .filter(({ severity }) => severity === 'error')
      .map(({ file, line, message }) => `${file}:${line}: ${message}`);
  const errors = await compile(spec, config).then(found, ({ message }) => message.split('\n'));
  return errors.map((text) => text.replace(/^.*config\.yaml:/, ''));
}

test.each([
  ['wait: { property: status }', 3, '"resources.things.wait.until" must be a list'],
  ['wait:\n  property: statu\n  until: [up]', 4, 'names statu, which the object does not have. Did you mean "status"?'],
  ['wait: { until: [up], failed: [up] }', 3, 'lists up under "until" and under another key'],
  ['job: { path: "/jobs/{id}" }', 3, 'needs "id_from" or "header"'],
  [
    'job:\n  id_from: job_id\n  path: /job/{id}',
    5,
    'binds GET /job/{id}, which the spec does not have. Did you mean "GET /jobs/{job}"?',
  ],
  ['job:\n  header: X-Job\n  path: /jobs/{id}\n  property: status', 6, 'names status, which the job does not have'],
  [
    `updates:\n  - { ${actions}, attributes: [size], body: { type: a } }\n  - { ${actions}, attribute: [size], attributes: [size] }`,
    5,
    'unknown key "resources.things.updates.1.attribute". Did you mean "attributes"?',
  ],
  [`updates:\n  - { ${actions}, attributes: [] }`, 4, '"resources.things.updates.0.attributes" must have'],
  ['updates:\n  - { method: GET, path: /things, attributes: [size] }', 4, 'must not be GET'],
  [
    `updates:\n  - { ${actions}, attributes: [siz] }`,
    4,
    'names siz, which neither the object nor the call has. Did you mean "size"?',
  ],
  [`updates:\n  - { ${actions}, attributes: [id] }`, 4, "which is no argument in the object's body"],
  [
    `updates:\n  - { ${actions}, attributes: [name] }`,
    4,
    'does not take. Say with "keys" which of these it goes in: gb, size, type.',
  ],
  [`updates:\n  - { ${actions}, attributes: [size] }`, 4, 'which requires type. Give it in "body".'],
  [`updates:\n  - { ${actions}, attributes: [size], keys: { name: gb } }`, 4, 'is not one of the call\'s "attributes"'],
  ['reads:\n  - { path: "/things/{id}/log" }', 4, 'needs "into"'],
  ['reads:\n  - { path: "/things/{id}/log", into: id }', 4, "would overwrite the object's id"],
  [
    `after_create:\n  - { ${actions}, body: { type: a } }\n  - { method: POST, path: "/things/{id}/disks/{disk}/grow" }`,
    5,
    'nothing fills its parameter disk',
  ],
  ['before_delete:\n  - { method: POST, path: "/things/{id}/stop" }', 4, 'which the spec does not have'],
  [`delete: false\nbefore_delete: [{ ${actions}, body: { type: a } }]`, 4, 'has no delete to come before'],
  [
    `wait: false\nafter_create: [{ ${actions} }]\nbefore_delete: { ${actions} }`,
    5,
    '"resources.things.before_delete" must be a list',
  ],
  ['wait: { until: [onlin] }', 3, 'has onlin, which is no status in the spec. Did you mean "online"?'],
  [
    `updates:\n  - { ${actions}, attributes: [size], keys: { size: gbs } }`,
    4,
    'names gbs, which POST /things/{id}/actions does not take. Did you mean "gb"?',
  ],
  [`after_create:\n  - { ${actions} }`, 4, 'which requires type. Give it in "body".'],
  ['retry: [{}]', 3, 'needs "status" or "matches"'],
  ['lock: object', 3, '"resources.things.lock" must be "parent" or "type" or "provider"'],
  ['version: { name: If-Match, from: etag }', 3, 'names etag, which the object does not have'],
  ['attributes:\n  name: { read_from: meta.name }', 4, 'names meta.name, which the object does not have'],
  ['attributes:\n  rules.port: { read_from: size }', 4, 'which an item of its list does not have'],
])('%j is an error at its line', async (entry, line, message) => {
  const [error, ...others] = await errorsOf(`resources:\n  things:\n${entry.replace(/^/gm, '    ')}\n`);
  expect([error?.split(': ')[0], error, others]).toEqual([String(line), expect.stringContaining(message), []]);
});

test("a job's id that the spec does not list is only a warning", async () => {
  const { findings } = await compile(spec, 'resources:\n  things:\n    job:\n      id_from: job_id');
  expect(findings.filter(({ message }) => message.includes('job_id'))).toMatchObject([
    { severity: 'warning', line: 4 },
  ]);
});

const named = '\n  username_as: who\n  password_as: secret';
test.each([
  ['path: /session', 1, 'binds POST /session, which the spec does not have'],
  ['path: /sessions', 1, 'needs "username_as" and "password_as"'],
  [`path: /sessions${named}\n  token_from: tokn`, 5, 'Did you mean "token"?'],
  [`path: /sessions${named}\n  scheme: other`, 5, 'must name the scheme that carries the token: key.'],
])('login with %j is an error at its line', async (entry, line, message) => {
  expect(await errorsOf(`login:\n  ${entry}\n`)).toEqual([
    expect.stringMatching(new RegExp(`^${line}: .*${message.replace(/[?.]/g, '\\$&')}`)),
  ]);
});
