import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  compileClean,
  crud,
  integer,
  LATEST,
  list,
  object,
  openapi,
  readOnly,
  ref,
  resourceOf,
  resourcesOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';

const sent = object({ name: string, note: string });
const own = thing({ name: string, note: string });

test.each([
  ['a plain wrapper', object({ data: own }), ['data'], ['data']],
  ['a wrapper called metadata', object({ status: string, type: string, metadata: sent }), ['metadata'], undefined],
  ['one beside something else', object({ index_state: string, thing: sent }), ['thing'], undefined],
  [
    'a page of one',
    object({ pageSize: integer, hints: list(object({ a: string })), rows: list(own), more: string, x: string }),
    ['rows', 0],
    undefined,
  ],
  [
    'content that is not described',
    object({ ok: string, message: string, result: { type: 'object' } }),
    ['result'],
    undefined,
  ],
  ['an object with free-form data', object({ owner: string, data: { type: 'object' } }), undefined, undefined],
  ['an object that refers to one like it', object({ id: string, owner: own }), undefined, undefined],
  ['an object that has its id outside', object({ thing_id: string, thing: sent }), undefined, undefined],
  ['a part with no name of its own', object({ token: string, limits: object({ note: string }) }), undefined, undefined],
])('the object in %s', async (_, answer, latest, first) => {
  const envelopeIn = async (edition) =>
    (await resourceOf(crud('/things', sent, { get: answers(answer) }), { edition })).operations.read.envelope;
  expect([await envelopeIn(2), await envelopeIn(1)]).toEqual([latest, first]);
});

test('a request that holds only a part of the object is not unwrapped', async () => {
  const spec = object({ name: string, region: string, image: string });
  const paths = crud('/things', thing({ spec, region: readOnly(), name: readOnly() }), {
    put: takes(object({ spec })),
  });
  const resource = await resourceOf(paths, { edition: 2 });
  expect(resource.operations.update.body.envelope).toBeUndefined();
  expect(attributeOf(resource, 'spec').forceNew).toBeUndefined();
});

test('the card gives the evidence', async () => {
  const { cards } = await compileClean(openapi(crud('/things', sent, { get: answers(object({ data: own })) })));
  expect(cards[0].inferences).toContainEqual({
    claim: 'the object is under "data"',
    evidence: ['2 of the 2 properties that are sent come back there', 'it is named as the content, or has an id'],
  });
});

test('a request that has the object beside a required value sends that as an argument', async () => {
  const body = object({ entity: ref('Own'), templateId: string }, ['entity', 'templateId']);
  const paths = crud('/things', ref('Own'), { post: takes(body) });
  const { thing: found } = await resourcesOf(paths, LATEST, {
    schemas: { Own: object({ set_id: string, name: string, note: string }) },
  });
  expect(found.operations.create).toMatchObject({
    body: { envelope: ['entity'] },
    parameters: [{ name: 'templateId', in: 'body' }],
  });
});

test('an object under its name beside an option is unwrapped both ways, and the option stays an argument', async () => {
  const inner = object({ key: readOnly(), name: string, note: string });
  const paths = crud('/things', object({ thing: inner, warnings_seen: string }), {
    id: 'key',
    post: takes(object({ thing: inner, dry: string })),
    put: false,
  });
  const resource = await resourceOf(paths, { edition: 2 });
  expect([
    resource.operations.read.envelope,
    resource.operations.create.body.envelope,
    resource.identifier.path,
  ]).toEqual([['thing'], ['thing'], ['key']]);
  expect(attributeOf(resource, 'dry')).toMatchObject({ mode: 'optional', role: 'parameter' });
});

test('an object whose one argument is named as content is not unwrapped', async () => {
  const entities = object({ servers: list(string) });
  const paths = crud('/things', object({ token: readOnly(), created: readOnly(), entities }), {
    id: 'token',
    post: takes(object({ entities })),
    put: false,
  });
  const { operations, identifier } = await resourceOf(paths, { edition: 2 });
  expect([operations.read.envelope, operations.create.body.envelope, identifier.path]).toEqual([
    undefined,
    undefined,
    ['token'],
  ]);
});

const person = { email: string, first: string, last: string };

test.each([
  ['the object under another name', { action: string, info: object(person) }, ['info']],
  ['a list of them', { roster: list(object(person)) }, ['roster', 0]],
  ['a reference', { mode: string, owner: object({ id: string, email: string }) }, undefined],
  ['a part, beside what the object has', { first: string, contact: object(person) }, undefined],
])('a request that has %s', async (_, body, wanted) => {
  const paths = crud('/things', thing(person), { post: takes(object(body)), put: false });
  expect((await resourceOf(paths, { edition: 2 })).operations.create.body.envelope).toEqual(wanted);
});
