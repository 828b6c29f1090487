import { expect, test } from 'vitest';
import {
  answers,
  attributeOf,
  boolean,
  crud,
  integer,
  list,
  object,
  parameter,
  readOnly,
  resourceOf,
  string,
  takes,
  thing,
} from '../../support/specs.ts';
import { PATH, start } from '../../support/steps.ts';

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

const boxed = (value) => object({ value });
const PLACE = { street: string, city: string };

/** Each argument that is read elsewhere, at any depth. */
const placesIn = ({ attributes = [], element }, above = '') =>
  element
    ? placesIn(element, above)
    : attributes.flatMap(({ key, type, readFrom }) => [
        ...(readFrom ? [`${above}${key} < ${readFrom.join('.')}`] : []),
        ...placesIn(type, `${above}${key}.`),
      ]);

test.each([
  ['a name cut short', { desc: string }, { description: string }, ['desc < description']],
  ['an abbreviation', { order_number: string }, { orderNbr: string }, ['order_number < orderNbr']],
  ['not a word with another after it', { file: string }, { filename: string }, []],
  [
    'the same description',
    { shared_with: { ...string, description: 'Who else may see it.' } },
    { shared_ids: { ...string, description: 'Who else may see it.' } },
    ['shared_with < shared_ids'],
  ],
  ['the same members', { tax_lines: list(object(PLACE)) }, { taxes: list(object(PLACE)) }, ['tax_lines < taxes']],
  ['not its counterpart', { home_address: object(PLACE) }, { work_address: object(PLACE) }, []],
  [
    'what is embedded',
    { tags: list(string) },
    { _embedded: object({ tags: list(string) }) },
    ['tags < _embedded.tags'],
  ],
  [
    'a member of an object',
    { site: object({ city: string, country_id: string }) },
    { site: object({ city: string, country: object({ id: string }) }) },
    ['site.country_id < site.country.id'],
  ],
  [
    "a member of a list's item",
    { lines: list(object({ note: string, store_id: string })) },
    { lines: list(object({ note: string, store: object({ id: string }) })) },
    ['lines.store_id < store.id'],
  ],
  ['an object in a box', { site: boxed(object(PLACE)) }, { site: object(PLACE) }, ['site.value < site']],
  [
    'a reference in a box',
    { branchNumber: boxed(string) },
    { branchNumber: object({ id: string, number: string }) },
    ['branchNumber.value < branchNumber.number'],
  ],
  ['not one of two', { branch: boxed(string) }, { branch: object({ id: string, number: string }) }, []],
])('from edition 2 on, an argument is also found by %s', async (_, sent, read, wanted) => {
  const body = takes(object({ name: string, ...sent }));
  const found = async (config, put = body) =>
    placesIn((await resourceOf(crud('/things', thing({ name: string, ...read }), { post: body, put }), config)).schema);
  expect([await found({ edition: 2 }), await found({})]).toEqual([wanted, []]);
});

test("a guess at an item's member never replaces the object", async () => {
  const post = takes(object({ lines: list(object({ branch: boxed(string), desc: string })) }));
  const read = thing({ lines: list(object({ branch: object({ id: string }), description: string })) });
  expect(placesIn((await resourceOf(crud('/things', read, { post, put: false }), { edition: 2 })).schema)).toEqual([]);
});

test('a change to what is read elsewhere inside a list is put back', async () => {
  const body = takes(object({ lines: list(object({ note: string, store_id: string })) }));
  const read = thing({ lines: list(object({ note: string, store: object({ id: string }) })) });
  const { api, tf, held } = await start(crud('/things', read, { post: body, put: body }), undefined, {
    config: { edition: 2 },
  });
  api.on(`GET ${PATH}`, async (_, next) => {
    const reply = await next();
    const lines = reply.body.lines.map(({ note, store_id: id }) => ({ note, store: { id } }));
    return { ...reply, body: { ...reply.body, lines } };
  });
  const wanted = { lines: [{ note: 'a', store_id: 's1' }] };
  await tf.apply(wanted);
  expect(await tf.plan(wanted)).toBeUndefined();
  held().lines[0].store_id = 's2';
  await tf.apply(wanted);
  expect(held().lines).toEqual(wanted.lines);
});

test.each([
  ['include_notes', boolean, ['include_notes']],
  ['withNotes', boolean, ['withNotes']],
  ['include_notes', { ...boolean, default: true }, []],
  ['include_deleted', boolean, []],
  ['include_stats', boolean, []],
])('a read is sent %s, a %j, if an argument needs it', async (name, schema, wanted) => {
  const own = thing({ notes: string, stats: readOnly() });
  const get = { ...answers(own), parameters: [parameter(name, 'query', { schema })] };
  const { parameters = [] } = (await resourceOf(crud('/things', own, { get }), { edition: 2 })).operations.read;
  expect(parameters.filter(({ constant }) => constant === 'true').map((flag) => flag.name)).toEqual(wanted);
});
