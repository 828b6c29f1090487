import { expect, test } from 'vitest';
import { fromApi } from '../../../src/provider/values/from-api.ts';

const text = { kind: 'string' };
const settings = { kind: 'object', attributes: [{ name: 'op', key: 'op', mode: 'optional', type: text }] };

test.each([
  ['an object as JSON text', settings, '{"op":">"}', undefined, { op: '>' }],
  ['other text for an object', settings, '{op', undefined, null],
  ['a list of the one value', text, ['safe'], 'safe', 'safe'],
  ['a list of two', text, ['a', 'b'], 'a', '["a","b"]'],
  ['a list that state has as JSON', text, ['a'], '["a"]', '["a"]'],
])('an answer of another shape: %s', (_, type, json, hint, wanted) => {
  expect(fromApi(type, json, hint)).toEqual(wanted);
});
