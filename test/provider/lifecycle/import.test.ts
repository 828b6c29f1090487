import { expect, test } from 'vitest';
import { importIdOf } from '../../../src/model/index.ts';
import { parseImportId } from '../../../src/provider/lifecycle/import.ts';

const scoped = { name: 'things', importAttributes: ['pool', 'id'], scope: ['project', 'zone'] };

test.each([
  ['p/a', { pool: 'p', id: 'a' }],
  ['p/a?project=team', { pool: 'p', id: 'a', project: 'team' }],
  ['p/a/b?project=x%26y&zone=z', { pool: 'p', id: 'a/b', project: 'x&y', zone: 'z' }],
  ['p/what?', { pool: 'p', id: 'what?' }],
])('the import id %s', (text, values) => {
  expect(parseImportId(scoped, text)).toEqual(values);
  expect(importIdOf(scoped, values)).toBe(text);
});

test.each(['p/a?projct=team', 'p/a?project='])('%s is refused', (text) => {
  expect(() => parseImportId(scoped, text)).toThrow('project=VALUE&zone=VALUE');
});

test('without a scope, a question mark is part of the id', () => {
  expect(parseImportId({ importAttributes: ['id'] }, 'a?b=c')).toEqual({ id: 'a?b=c' });
});
