import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  boolean,
  crud,
  integer,
  list,
  object,
  readOnly,
  resourceOf,
  string,
  takes,
} from '../../support/specs.ts';

test.each([
  ['a reference', { owner_id: integer }, { owner: object({ id: integer }) }, ['owner', 'id']],
  ['a flag', { public: boolean }, { isPublic: boolean }, ['isPublic']],
  ['a setting', { public: boolean }, { metadata: object({ public: boolean }) }, ['metadata', 'public']],
  ['two places', { public: boolean }, { is_public: boolean, settings: object({ public: boolean }) }, undefined],
  ['a flag as text', { public: boolean }, { metadata: object({ public: string }) }, ['metadata', 'public']],
  ['another type', { public: boolean }, { metadata: object({ public: list(string) }) }, undefined],
  ['another spelling', { firstname: string }, { firstName: string }, ['firstName']],
  ['the past tense', { apply_to: list(string) }, { applied_to: list(string) }, ['applied_to']],
  ['a participle', { advertise: boolean }, { advertised: boolean }, ['advertised']],
  ["the thing's own word", { thing_name: string }, { name: string }, ['name']],
  [
    'a path that the name spells',
    { plan_tier_slug: string },
    { plan: object({ tier: object({ slug: string }) }) },
    ['plan', 'tier', 'slug'],
  ],
  ['a count', { shard_count: integer }, { shards: list(object({ size: integer })) }, ['shards', '#']],
  ["another object's property", { title: string }, { owner: object({ id: string, title: string }) }, undefined],
  ['a name, which may not be what was sent', { plan: string }, { plan_name: string }, undefined],
])('an argument that is read under another name: %s', async (_, sent, read, wanted) => {
  const body = takes(object(sent));
  const readFrom = async (put) =>
    (
      await resourceOf(crud('/things', object({ id: readOnly(), ...read }), { post: body, put }))
    ).schema.attributes.find(({ mode }) => mode === 'optional').readFrom;
  // Without an update, a wrong guess would replace the object.
  expect([await readFrom(body), await readFrom(false)]).toEqual([wanted, undefined]);
});

test('before edition 2, arguments are read from a wrapper that stays an attribute', async () => {
  const sent = object({ name: string, note: string });
  const wrapped = object({ status: string, type: string, metadata: sent });
  const resource = await resourceOf(crud('/things', sent, { id: 'name', get: answers(wrapped), put: false }));
  expect(attributeOf(resource, 'note')).toMatchObject({ readFrom: ['metadata', 'note'], forceNew: true });
  expect(attributeOf(resource, 'metadata').mode).toBe('computed');
});

test('from edition 2 on, a reference is read back even where it replaces the object', async () => {
  const paths = crud('/things', object({ id: readOnly(), site: object({ id: string }) }), {
    post: takes(object({ site_id: string })),
    put: false,
  });
  expect(attributeOf(await resourceOf(paths, { edition: 2 }), 'site_id')).toMatchObject({
    readFrom: ['site', 'id'],
    forceNew: true,
  });
});
