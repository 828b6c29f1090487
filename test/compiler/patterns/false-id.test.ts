import { expect, test } from 'vitest';
import { compileClean, crud, object, openapi, readOnly, string, x } from '../../support/specs.ts';

test.each([
  ['another thing is no id', '/docs', 'slug', { categorySlug: string }, {}],
  [
    'nor if the parameter ends like it',
    '/rules',
    'rule_group_id',
    { group_id: string, id: readOnly() },
    { path: ['id'] },
  ],
  [
    'the next candidate takes its place',
    '/docs',
    'slug',
    { categorySlug: string, name: string },
    { path: ['name'], guessed: true },
  ],
  ['a secret is no id', '/api_keys', 'id', { key: readOnly() }, {}],
  ['nor is one that is marked', '/things', 'id', { code: { ...string, format: 'password' } }, {}],
  ["the thing's own name is a guess", '/docs', 'slug', { docSlug: string }, { path: ['docSlug'], guessed: true }],
  [
    'so is what it is named after',
    '/branch_rules',
    'name',
    { branch_name: string },
    { path: ['branch_name'], guessed: true },
  ],
  [
    'and an id where the path asks for something else',
    '/users',
    'login',
    { id: readOnly() },
    { path: ['id'], guessed: true },
  ],
  ['but not where it is named after the thing', '/users', 'user', { id: readOnly() }, { path: ['id'] }],
  ['what the path names is sure', '/docs', 'category_slug', { categorySlug: string }, { path: ['categorySlug'] }],
  [
    'and so is what is marked',
    '/docs',
    'slug',
    { categorySlug: { ...string, ...x({ id: true }) } },
    { path: ['categorySlug'] },
  ],
])('%s', async (_, path, id, properties, wanted) => {
  const { model } = await compileClean(openapi(crud(path, object({ title: string, ...properties }), { id })));
  const { path: found, guessed } = model.resources[0].identifier;
  expect({ path: found, guessed }).toEqual(wanted);
});
