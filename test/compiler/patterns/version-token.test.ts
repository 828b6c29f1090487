import { expect, test } from 'vitest';
import { crud, integer, object, parameter, readOnly, resourceOf, string, takes, thing } from '../../support/specs.ts';

const counter = readOnly(integer);
const header = (name, rest) => ({ parameters: [parameter(name, 'header', rest)] });
const locking = { ...integer, description: 'For optimistic concurrency.' };

test.each([
  ['If-Match', {}, { put: header('If-Match') }, { name: 'If-Match', in: 'header', header: 'etag' }],
  [
    'If-Match, with the ETag in the body',
    { '@odata.etag': readOnly() },
    { put: header('If-Match') },
    { name: 'If-Match', in: 'header', header: 'etag', path: ['@odata.etag'] },
  ],
  [
    'a header',
    { sys: readOnly(object({ version: integer })) },
    { put: header('X-Acme-Version') },
    { name: 'X-Acme-Version', in: 'header', path: ['sys', 'version'] },
  ],
  [
    'the query',
    { _rev: readOnly() },
    { put: { parameters: [parameter('rev', 'query', { required: true })] } },
    { name: 'rev', in: 'query', path: ['_rev'] },
  ],
  ['a property that says so', { version: locking }, {}, { name: 'version', in: 'body', path: ['version'] }],
  [
    'a counter that only the update takes',
    { version: counter },
    { put: takes(object({ name: string, version: integer })) },
    { name: 'version', in: 'body', path: ['version'] },
  ],
  ['a name that says so', { lock_version: integer }, {}, { name: 'lock_version', in: 'body', path: ['lock_version'] }],
  [
    'any name, if it says so',
    { fingerprint: { ...string, description: 'Used in optimistic locking.' } },
    {},
    { name: 'fingerprint', in: 'body', path: ['fingerprint'] },
  ],
  ["a revision that is the user's", { rev: string, object_version: string }, {}, undefined],
  ["the API's version", { version: counter }, { put: header('X-Api-Version') }, undefined],
  [
    'a header that the read takes too',
    { version: counter },
    { put: header('X-Version'), get: header('X-Version') },
    undefined,
  ],
  [
    'the version of software',
    { version: { ...string, description: 'The current version of the engine.' } },
    {},
    undefined,
  ],
  ['a counter that the update only lists', { version: counter }, {}, undefined],
])('%s', async (_, properties, changes, wanted) => {
  const { operations, schema } = await resourceOf(crud('/things', thing({ name: string, ...properties }), changes));
  expect(operations.update.version).toEqual(wanted);
  expect(schema.attributes.filter(({ mode, requiredOnCreate }) => mode === 'required' || requiredOnCreate)).toEqual([]);
});
