import { expect, test } from 'vitest';
import { findObject } from '../../../src/provider/remote/reading/answer.ts';

const attributes = ['id', 'name', 'note', 'status', 'parent'].map((key) => ({
  name: key,
  key,
  mode: 'optional',
  type: { kind: 'string' },
}));
const lookup = { type: { kind: 'object', attributes }, identifier: { path: ['id'] } };
const own = { id: '7', name: 'n', note: 'x' };

test.each([
  ['where the spec says', ['data'], { data: own }, own],
  ['without the wrapper that the spec has', ['data'], own, own],
  ['in a wrapper that the spec lacks', [], { version: 1, thing: own }, own],
  ['in one beside a status', [], { status: 'ok', result: { thing: own } }, own],
  ['in another wrapper than the spec has', ['keys', 0], { key: own }, own],
  ['as a list of one', [], { rows: [own] }, own],
  ['not in a part of itself', [], { id: '7', parent: { id: '7', name: 'n', note: 'x' } }, 'as it came'],
  ['not in an object with another id', [], { last: { ...own, id: '8' } }, 'as it came'],
  ['not in one of two alike', [], { before: own, after: own }, 'as it came'],
  ['not in an error', [], { error: { name: 'Gone', note: 'x' } }, 'as it came'],
])('the object is found %s', (_, envelope, json, wanted) => {
  expect(findObject(lookup, { envelope }, json, '7')).toEqual(wanted === 'as it came' ? json : wanted);
});
