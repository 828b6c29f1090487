import { expect, test } from 'vitest';
import { compileClean, crud, integer, openapi, parameter, string, takes, thing } from '../../support/specs.ts';

const taking = (...given) => ({ parameters: [parameter(...given)] });

test.each([
  [
    taking('Idempotency-Key', 'header', { schema: { ...string, pattern: '^[a-z0-9]+$' } }),
    undefined,
    { name: 'Idempotency-Key', in: 'header', length: 32 },
  ],
  [taking('Idempotency-Key', 'header', { schema: { ...string, pattern: '^[A-Z]+$' } }), undefined, undefined],
  [taking('Idempotency-Key', 'header'), undefined, { name: 'Idempotency-Key', in: 'header' }],
  [
    taking('X-Acme-Idempotency-Token', 'header', { schema: { ...string, maxLength: 20 } }),
    undefined,
    { name: 'X-Acme-Idempotency-Token', in: 'header', length: 20 },
  ],
  [
    taking('requestId', 'query', { description: 'If you must retry, the server will ignore the second request.' }),
    undefined,
    { name: 'requestId', in: 'query' },
  ],
  [takes(thing({ name: string, idempotencyKey: string })), undefined, { name: 'idempotencyKey', in: 'body' }],
  [{}, 'Once-Only', { name: 'Once-Only', in: 'header' }],
  [taking('nonce', 'query'), 'nonce', { name: 'nonce', in: 'query' }],
  [taking('X-Request-Id', 'header', { description: 'For tracing.' }), undefined, undefined],
  [taking('Idempotency-Key', 'header', { schema: integer }), undefined, undefined],
  [taking('Idempotency-Key', 'header', { schema: { ...string, maxLength: 8 } }), undefined, undefined],
  [taking('Idempotency-Key', 'header'), false, undefined],
])('%j with the config %j gives %j', async (post, given, wanted) => {
  const config = { resources: { things: { create: { idempotency_key: given } } } };
  const { model } = await compileClean(openapi(crud('/things', thing(), { post })), config);
  expect(model.resources[0].operations.create.idempotencyKey).toEqual(wanted);
});
