import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/spec/limits.ts';
import { cli } from '../support/process.ts';
import { scratch } from '../support/scratch.ts';
import { crud, object, openapi, ref, string } from '../support/specs.ts';

const HEAD = 'openapi: 3.0.0\npaths: {}\n';
const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const checkIn = (cwd) =>
  cli(['check', 'spec', '--format', 'json'], { cwd, env: { NODE_OPTIONS: '--max-old-space-size=400' } });
const check = (spec, files = {}) => checkIn(scratch({ spec, ...files }));
const chain = (length, link) =>
  openapi(crud('/things', ref('S0')), {
    schemas: Object.fromEntries(
      range(length + 1, (index) => [
        `S${index}`,
        index < length ? link(ref(`S${index + 1}`)) : object({ name: string }),
      ]),
    ),
  });

test.each([
  [
    'alias expansion',
    () =>
      check(
        `${HEAD}a0: &a0 [x]\n${range(30, (index) => `a${index + 1}: &a${index + 1} [${`*a${index},`.repeat(9)}]`).join('\n')}`,
      ),
    `limit of ${LIMITS.nodes} values`,
  ],
  ['an alias inside its anchor', () => check(`${HEAD}a: &a [*a]`), `limit of ${LIMITS.nesting} levels`],
  [
    'merge keys',
    () => check(`${HEAD}a: &a {${range(1000, (index) => `k${index}: 1`)}}\nb: [${'{<<: *a},'.repeat(1000)}]`),
    `limit of ${LIMITS.mergedKeys} keys`,
  ],
  [
    'nesting in JSON',
    () => check(`{"openapi":"3.0.0","a":${'['.repeat(100_000)}${']'.repeat(100_000)}}`),
    `limit of ${LIMITS.nesting} levels`,
  ],
  ['nesting in YAML', () => check(`${HEAD}a: ${'['.repeat(100_000)}`), `limit of ${LIMITS.nesting} levels`],
  [
    'many small values',
    () => check(`{"openapi":"3.0.0","a":[${'{},'.repeat(LIMITS.nodes)}{}]}`),
    `limit of ${LIMITS.nodes} values`,
  ],
  [
    'a chain of schemas',
    () => check(chain(LIMITS.referenceChain + 1, (next) => ({ allOf: [next] }))),
    `limit of ${LIMITS.referenceChain} schemas`,
  ],
])('past the limit on %s, the spec is refused', async (_, checked, message) => {
  expect(await checked()).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test('past the limit on size, the spec is refused unread', async () => {
  const folder = scratch({ spec: HEAD });
  truncateSync(join(folder, 'spec'), LIMITS.bytes + 1);
  expect(await checkIn(folder)).toMatchObject({ code: 2, stderr: expect.stringContaining('limit of 128 MiB') });
});

test('past the limit on files, the spec is refused', async () => {
  const schemas = Object.fromEntries(
    range(LIMITS.files + 1, (index) => [`S${index}`, { $ref: `absent${index}.yaml` }]),
  );
  expect(await check(openapi({}, { schemas }))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`limit of ${LIMITS.files} files`),
  });
});

test.each([
  ['properties', (next) => object(Object.fromEntries(range(10, (index) => [`p${index}`, next])))],
  ['variants', (next) => ({ oneOf: range(10, (index) => ({ allOf: [next, object({ [`p${index}`]: next })] })) })],
  ['allOf', (next) => ({ allOf: range(10, () => next) })],
])('$ref fan-out through %s is cut to size, not followed', async (_, link) => {
  const { code, stdout } = await check(chain(30, link));
  expect([code, JSON.parse(stdout).resources.length]).toEqual([0, 1]);
});
