import { expect, test } from 'vitest';
import {
  answers,
  crud,
  integer,
  object,
  parameter,
  readOnly,
  resourceOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const described = (description, rest = {}) => ({ description, schema: { ...string, ...rest } });
const id = readOnly(integer);

test.each([
  ["the thing's name, run together", '/users', 'username', {}, { id, name: string }, 'name', 'id'],
  ['an address', '/reserved', 'reserved_ipv6', {}, { ip: readOnly(), region: string }, 'ip', 'ip'],
  [
    'what the description asks for',
    '/repos',
    'repo',
    described('The name of the repository.'),
    { id, name: string },
    'name',
    'id',
  ],
  [
    'the id, where the description allows both',
    '/repos',
    'repo',
    described('The ID or name of the repository.'),
    { id, name: string },
    'id',
    'id',
  ],
  [
    'the same example',
    '/things',
    'ref',
    described('', { example: 'th-204' }),
    { name: string, code: { ...string, example: 'th-204' } },
    'code',
    'name',
  ],
  [
    "the parameter's own name, whatever is said",
    '/things',
    'web_id',
    described('The ID of the thing.'),
    { id, web_id: readOnly() },
    'web_id',
    'web_id',
  ],
  [
    'the id, before what ends like the parameter',
    '/gpg_keys',
    'gpg_key_id',
    {},
    { id, key_id: readOnly() },
    'id',
    'id',
  ],
])('the id is %s', async (_, path, name, declared, properties, latest, first) => {
  const get = { parameters: [parameter(name, 'path', { required: true, ...declared })] };
  const idIn = async (edition) =>
    String((await resourceOf(crud(path, object(properties), { id: name, get }), { edition })).identifier.path);
  expect([await idIn(2), await idIn(1)]).toEqual([latest, first]);
});

test("a parent's id is never the object's", async () => {
  const paths = crud('/policies/{policyId}/riders', object({ policyId: readOnly(), note: string }), {
    post: takes(object({ note: string })),
  });
  expect((await resourceOf(paths)).identifier.path).toBeUndefined();
});

test.each([
  ['nothing that could be an id', answers(object({ success: string })), '/things'],
  ['a Location header', answers(object({ success: string }), 201, { headers: { Location: {} } }), undefined],
  ['204', answers(undefined, 204), '/things'],
  ['a link', answers(object({ href: string })), undefined],
])('a create that answers %s', async (_, answer, searched) => {
  const { steps } = await resourceOf(crud('/things', thing(), { post: answer }), { edition: 2 });
  expect(steps.create[0].search?.path).toBe(searched);
});

test('`id` comes before a reference whose name the parameter only ends in', async () => {
  const paths = crud('/templates', object({ id, template_id: string }), { id: 'scan_template_id' });
  expect((await resourceOf(paths, { edition: 2 })).identifier.path).toEqual(['id']);
});

const sends = { name: string, note: string };

test.each([
  ['a name that is sent', '/boards', 'idBoard', {}, undefined],
  [
    "another thing's id that the API adds",
    '/invoices',
    'id',
    { currency_id: readOnly(), a: readOnly(), b: readOnly() },
    undefined,
  ],
  [
    'the id of a kind of it',
    '/holdings',
    'id',
    { accountHoldingId: readOnly(), planId: readOnly() },
    'accountHoldingId',
  ],
  [
    'the id of its twin elsewhere',
    '/accounts',
    'id',
    { externalAccountId: readOnly(), a: readOnly(), b: readOnly() },
    undefined,
  ],
  ["an entity's id", '/orders', 'id', { entity_id: string }, 'entity_id'],
  ['a number, where an index is asked for', '/pulls', 'index', { id, number: readOnly(integer) }, 'number'],
  ['a reference, run together', '/sharers', 'story_sharer_userid', { id, user_id: string }, 'user_id'],
  ['a reference number', '/invoices', 'invoiceNumber', { referenceNumber: string }, 'referenceNumber'],
  ['a number under another abbreviation', '/sales', 'orderNbr', { orderNo: string }, 'orderNo'],
  ['what the parameter is the name of', '/verified', 'domain_name', { name: undefined, domain: string }, 'domain'],
])('the id, among %s', async (_, path, name, properties, wanted) => {
  const { identifier } = await resourceOf(crud(path, object({ ...sends, ...properties }), { id: name }), {
    edition: 2,
  });
  expect([identifier.path?.join('.'), identifier.createdPath]).toEqual([wanted, undefined]);
});

test.each([
  ['its own link', { uri: readOnly(), resource_key: readOnly() }, ['uri']],
  ['a link among links', { links: readOnly(object({ self: object({ href: string }) })) }, ['links', 'self', 'href']],
  ['a link beside its id', { uri: readOnly(), id }, undefined],
  ['a link that the user sends', { uri: string }, undefined],
])('an answer to create that has %s', async (_, properties, wanted) => {
  const paths = crud('/things', object({ ...sends, ...properties }), { id: 'thing_id' });
  expect((await resourceOf(paths, { edition: 2 })).identifier.createdPath).toEqual(wanted);
});

test('an id in the answer does not displace the key that is sent and asked for', async () => {
  const paths = crud('/groups', thing(), { id: 'group_key', post: takes(object({ key: string })) });
  expect((await resourceOf(paths, { edition: 2 })).identifier).toEqual({ path: ['key'], attribute: 'key' });
});

test.each([
  ['a uid that only the create answers', 'thing_uid', { name: string }, { id, uid: string }, { createdPath: ['uid'] }],
  [
    "a link's own id, where the path takes what is sent",
    'user_id',
    { user_id: string },
    { id },
    { path: ['user_id'], attribute: 'user_id' },
  ],
  ["a batch's id", 'thing_id', { name: string }, { batchId: string }, { path: ['id'] }],
])('beside %s', async (_, name, sent, answered, wanted) => {
  const post = { ...takes(object(sent, Object.keys(sent))), ...answers(object(answered), 201) };
  expect(
    (await resourceOf(crud('/things', thing(), { id: name, post, put: false }), { edition: 2 })).identifier,
  ).toEqual(wanted);
});
