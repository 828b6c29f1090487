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
  thing,
} from '../../support/specs.ts';

test.each([
  ['a reference', { owner_id: integer }, { owner: object({ id: integer }) }, ['owner', 'id']],
  ['a reference whose id is text', { owner_id: integer }, { owner: object({ id: string }) }, ['owner', 'id']],
  ['a reference to a kind', { policy_id: string }, { hold_policy: object({ id: string }) }, ['hold_policy', 'id']],
  ['a reference to a relative', { policy_id: string }, { parent_policy: object({ id: string }) }, undefined],
  ['a list of references', { host_ids: list(string) }, { hosts: list(object({ id: string })) }, ['hosts']],
  ['the ids of what it names', { volumes: list(string) }, { volume_ids: list(string) }, ['volume_ids']],
  ['a value in a box', { site_id: object({ value: string }) }, { site: object({ id: string }) }, ['site', 'id']],
  ["a form's member", { 'thing[folder]': string }, { folder: string }, ['folder']],
  ['a flag', { public: boolean }, { isPublic: boolean }, ['isPublic']],
  ['a setting', { public: boolean }, { metadata: object({ public: boolean }) }, ['metadata', 'public']],
  ['two places', { public: boolean }, { is_public: boolean, settings: object({ public: boolean }) }, undefined],
  ['a flag as text', { public: boolean }, { metadata: object({ public: string }) }, ['metadata', 'public']],
  ['another type', { public: boolean }, { metadata: object({ public: list(string) }) }, undefined],
  ['another spelling', { firstname: string }, { firstName: string }, ['firstName']],
  ['the past tense', { apply_to: list(string) }, { applied_to: list(string) }, ['applied_to']],
  ['a typo', { adjustment_lines: string }, { adjusment_lines: string }, ['adjusment_lines']],
  ['another tariff', { counter_reading_1: string }, { counter_reading_12: string }, undefined],
  ['a list of one', { photo_id: string }, { photo: list(object({ id: string })) }, ['photo', 0, 'id']],
  ['a list of many', { photo_id: string }, { photos: list(object({ id: string })) }, undefined],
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

test.each([
  ['a reference', { site_id: string }, { site: object({ id: string }) }, ['site', 'id']],
  ["the thing's own word", { thing_name: string }, { name: string }, ['name']],
  ['the past tense', { assign_to: string }, { assigned_to: string }, ['assigned_to']],
  ['not the latest of its kind', { snapshot_id: string }, { latest_snapshot: object({ id: string }) }, undefined],
  ['not a list, which others add to', { apply_to: list(string) }, { applied_to: list(string) }, undefined],
  ['not an id, which a file is given', { file: string }, { file_id: string }, undefined],
])('from edition 2 on, what replaces the object is read back under a close name: %s', async (_, sent, read, wanted) => {
  const paths = crud('/things', object({ id: readOnly(), ...read }), { post: takes(object(sent)), put: false });
  const { readFrom, forceNew } = attributeOf(await resourceOf(paths, { edition: 2 }), Object.keys(sent)[0]);
  expect([readFrom, forceNew]).toEqual([wanted, true]);
});

test.each([
  ['product_id', { product: object({ productId: string }) }, ['product', 'productId']],
  ['product_id', { last_product: object({ id: string }) }, undefined],
  ['product_slug', { product: object({ id: string }) }, undefined],
])('a parent that only the create is told as {%s}, beside %j', async (name, read, wanted) => {
  const own = thing({
    name: string,
    ...Object.fromEntries(Object.entries(read).map(([key, held]) => [key, readOnly(held)])),
  });
  const paths = {
    ...crud('/things', own, { post: false, put: false }),
    [`/products/{${name}}/things`]: { post: { ...takes(object({ name: string })), ...answers(own, 201) } },
  };
  expect(attributeOf(await resourceOf(paths, { edition: 2 }), name).readFrom).toEqual(wanted);
});
