import { expect, test } from 'vitest';
import { openModel } from '../../src/model/index.ts';
import { diffModels } from '../../src/report/diff.ts';
import {
  compileClean,
  crud,
  integer,
  inVersion,
  object,
  openapi,
  readOnly,
  string,
  thing,
  x,
} from '../support/specs.ts';

const PROPERTIES = {
  name: string,
  colour: { ...string, enum: ['red', 'blue'] },
  inner: object({ a: string }),
  code: readOnly(),
};
const things = (changes = {}, required = undefined, operations = {}) =>
  openapi(crud('/things', thing({ ...PROPERTIES, ...changes }, required), operations));
const { model: before } = await compileClean(things());

test.each([
  ['the same spec in another version', inVersion('2.0', things()), 'none'],
  [
    'a description',
    things({ name: { ...string, description: 'New.' } }),
    'patch',
    'things: descriptions or API calls changed',
  ],
  ['an optional attribute', things({ size: integer }), 'minor', 'things.size: added'],
  ['a wider enum', things({ colour: string }), 'minor', 'things.colour: accepts more values'],
  ['a resource', { ...things(), paths: { ...things().paths, ...crud('/others') } }, 'minor', 'others: added'],
  ['a removed resource', openapi(crud('/others')), 'major', 'things: removed'],
  [
    'a renamed resource',
    things({}, undefined, { post: x({ 'resource-name': 'item' }) }),
    'major',
    'things: renamed to item',
  ],
  ['a removed nested attribute', things({ inner: object({ b: string }) }), 'major', 'things.inner.a: removed'],
  [
    'a renamed attribute',
    things({ name: { ...string, ...x({ 'field-name': 'title' }) } }),
    'major',
    'things.name: renamed to title',
  ],
  ['a retyped attribute', things({ name: integer }), 'major', 'things.name: retyped from string to number'],
  ['a newly required attribute', things({}, ['name']), 'major', 'things.name: now required'],
  ['a new required attribute', things({ size: integer }, ['size']), 'major', 'things.size: added, and required'],
  [
    'a newly replacing attribute',
    things({ name: { ...string, ...x({ 'force-new': true }) } }),
    'major',
    'things.name: a change now forces replacement',
  ],
  ['a lost update', things({}, undefined, { put: false }), 'major', 'things.name: a change now forces replacement'],
  ['a narrower enum', things({ colour: { ...string, enum: ['red'] } }), 'major', 'things.colour: accepts fewer values'],
  [
    'a changed id',
    things({ code: { ...readOnly(), ...x({ id: true }) } }),
    'major',
    'things: its id changed from id to code',
  ],
])('%s', async (_, spec, bump, change) => {
  const diff = diffModels(before, (await compileClean(spec)).model);
  expect(diff.bump).toBe(bump);
  expect(diff.changes.map(({ subject, message }) => `${subject}: ${message}`)).toEqual(
    change ? expect.arrayContaining([change]) : [],
  );
});

test('a stored model opens as it was, and a later format is refused', () => {
  const stored = JSON.parse(JSON.stringify(before));
  expect(diffModels(openModel(stored), before).bump).toBe('none');
  expect(openModel({ ...stored, formatVersion: 2 }).problem).toContain('Upgrade');
  expect(openModel({ openapi: '3.0.0' }).problem).toContain("not a provider's model");
});
