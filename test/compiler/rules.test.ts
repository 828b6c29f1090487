import { expect, test } from 'vitest';
import { RULES } from '../../src/compiler/rules/index.ts';
import { schemaProblem } from '../../src/compiler/self-check.ts';
import { answers, compile, crud, object, openapi, readOnly, ref, string, takes, thing, x } from '../support/specs.ts';

const fine = crud('/fine');
const things = (...args) => ({ ...fine, ...crud('/things', ...args) });
const withProperty = (schema) => things(thing({ name: schema }));
const polled = x({ 'resource-poll-enabled': true, 'resource-poll-completed-statuses': 'done' });
const wordy = { Big: thing({ name: { ...string, description: 'x'.repeat(2 ** 21) } }) };

/** The rule, what is wrong, the paths, a part of the message, and the rest of the spec and the config. */
const CASES = [
  [
    'blind-read',
    'the read has no argument',
    things(thing(), { get: answers(thing({ other: string })) }),
    'returns none of the arguments of things',
    {},
    { edition: 2 },
  ],
  ['invalid-hooks', 'the file is missing', fine, 'absent.ts does not exist', {}, { hooks: 'absent.ts' }],
  ['broken-reference', 'a needed $ref leads nowhere', things(ref('Absent')), 'Absent'],
  [
    'unknown-extension',
    'it is misspelt',
    withProperty({ ...string, ...x({ sensitve: true }) }),
    'Did you mean x-terraform-sensitive?',
  ],
  [
    'misplaced-extension',
    'it is on the read',
    things(thing(), { get: x({ 'exclude-resource': true }) }),
    'belongs on the operation that creates',
  ],
  [
    'invalid-extension-value',
    'a timeout is negative',
    things(thing(), { post: x({ 'resource-timeout': '-1s' }) }),
    'must be a duration',
  ],
  [
    'invalid-extension-value',
    'computed meets readOnly',
    withProperty({ ...readOnly(), ...x({ computed: true }) }),
    'together with readOnly',
  ],
  [
    'invalid-extension-value',
    'computed meets default',
    withProperty({ ...string, default: 'a', ...x({ computed: true }) }),
    'together with default',
  ],
  [
    'undefined-security-scheme',
    'it is only used',
    things(thing(), { post: { security: [{ key: [] }] } }),
    '"key" is not defined',
  ],
  [
    'polling-without-status',
    'there is no status',
    things(thing(), { post: answers(thing(), 202, polled) }),
    'POST /things is polled',
  ],
  [
    'name-collision',
    'an explicit name is taken',
    { ...crud('/a'), ...things(thing(), { post: x({ 'resource-name': 'a' }) }) },
    '/a and /things are both named a',
  ],
  ['name-collision', 'no segment tells them apart', { ...fine, ...crud('/a-b'), ...crud('/a_b') }, '/a-b and /a_b'],
  [
    'name-collision',
    'two attributes are named alike',
    things(thing({ a: string, b: { ...string, ...x({ 'field-name': 'a' }) } })),
    '"b" and "a"',
  ],
  [
    'duplicate-path',
    'two paths are one',
    { ...things(), '/things/{key}': { get: answers(thing()) } },
    'GET /things/{id} and GET /things/{key}',
  ],
  [
    'unbuildable-resource',
    'an extension asks for it',
    things(thing(), { get: false, list: false, post: x({ 'resource-name': 'a' }) }),
    'no GET',
  ],
  [
    'unbuildable-resource',
    'the config asks for it',
    things(thing(), { post: takes(thing(), 'text/xml') }),
    'text/xml',
    {},
    { resources: { things: { id: 'id' } } },
  ],
  [
    'config-mismatch',
    'a resource is misspelt',
    things(),
    'Did you mean "things"?',
    {},
    { resources: { thigns: { id: 'id' } } },
  ],
  [
    'config-mismatch',
    'an attribute is misspelt',
    things(),
    'Did you mean "name"?',
    {},
    { resources: { things: { attributes: { nme: { ignore: true } } } } },
  ],
  ['empty-provider', 'there are only actions', { '/restart': { post: answers() } }, 'no resource and no data source'],
  [
    'provider-too-large',
    'the schema passes 64 MiB',
    Object.assign({}, ...Array.from({ length: 40 }, (_, index) => crud(`/t${index}`, ref('Big')))),
    '64 MiB',
    { schemas: wordy },
  ],
  ['near-miss', 'read is missing', things(thing(), { get: false, list: false }), 'no GET to read'],
  [
    'near-miss',
    'create has no success',
    things(thing(), { post: answers(undefined, 405), put: false }),
    'POST /things declares no successful response',
  ],
  [
    'near-miss',
    'only XML is spoken',
    things(thing(), { post: takes(thing(), 'application/xml') }),
    'neither JSON nor a form',
  ],
  ['no-delete', 'delete is missing', things(thing(), { delete: false }), 'things has no delete'],
  ['loose-type', 'an object has no properties', withProperty({ type: 'object' }), '"name" has no properties'],
  ['unmarked-secret', 'a password is shown', things(thing({ adminPassword: string })), '"adminPassword"'],
  ['assumption', 'the id is a guess', things(object({ name: string })), 'identified by "name"'],
  ['unused-config', 'a pattern matches nothing', things(), '"absent*" in "exclude"', {}, { exclude: ['absent*'] }],
  ['spec-defect', 'an unused $ref leads nowhere', things(), 'Absent', { schemas: { Unused: ref('Absent') } }],
  ['spec-defect', 'a default does not fit', withProperty({ type: 'integer', default: 'many' }), 'default of "name"'],
];

test.each(CASES.map(([rule, fault, ...rest]) => [rule, fault, rest]))(
  '%s: %s',
  async (id, _, [paths, message, rest, config]) => {
    const { findings, model } = await compile(openapi(paths, rest), config);
    const { severity } = RULES.find((rule) => rule.id === id);
    expect(new Set(findings.map(({ rule }) => rule).filter((rule) => rule !== 'spec-defect' || id === rule))).toEqual(
      new Set([id]),
    );
    expect(findings).toContainEqual({
      rule: id,
      severity,
      message: expect.stringContaining(message),
      fix: expect.stringMatching(/\w/),
      file: expect.stringMatching(/\.yaml$/),
      line: expect.toSatisfy((line) => line > 1),
    });
    // One odd corner never costs the other resources.
    expect(model.resources.some(({ name }) => name === 'fine')).toBe('/fine' in paths);
  },
);

test('every rule has a case, here or below', () => {
  expect(new Set([...CASES.map(([rule]) => rule), 'invalid-schema'])).toEqual(new Set(RULES.map(({ id }) => id)));
});

const attribute = (name, type = { kind: 'string' }, rest = {}) => ({
  name,
  key: name,
  mode: 'optional',
  type,
  ...rest,
});
const holding = (...attributes) => ({ kind: 'object', attributes });
test.each([
  [holding(), 'it has no attributes'],
  [holding(attribute('count')), 'Terraform keeps the name count for itself'],
  [holding(attribute('Bad')), 'Bad is not a valid name'],
  [holding(attribute('a'), attribute('a')), 'two attributes are named a'],
  [
    holding(attribute('a', { kind: 'list', element: holding(attribute('b', { kind: 'dynamic' })) })),
    'a.b is dynamic inside a collection',
  ],
  [holding(attribute('a', holding(attribute('b', holding(attribute('c')), { block: true })))), 'a.b cannot be a block'],
  [holding(attribute('a', holding(attribute('count')))), undefined],
])('invalid-schema: case %#', (type, problem) => expect(schemaProblem('things', type)).toBe(problem));

test("the config changes a rule's severity", async () => {
  const spec = openapi(things(thing({ token: string }), { delete: false }));
  const { findings } = await compile(spec, 'rules:\n  no-delete: error\n  unmarked-secret: off');
  expect(findings).toMatchObject([{ rule: 'no-delete', severity: 'error' }]);
});
