import { afterAll, expect, test, vi } from 'vitest';
import { isThrottled, quotaIn } from '../../../src/provider/api/quota.ts';

const NOW = Date.UTC(2026, 0, 1, 12, 0, 15);
vi.useFakeTimers({ now: NOW });
afterAll(() => vi.useRealTimers());

const trio = (prefix, reset) => ({ [`${prefix}-remaining`]: '7', [`${prefix}-reset`]: String(reset) });

test.each([
  ['a Unix time', trio('x-ratelimit', NOW / 1000 + 30), 7, 30],
  ['one in milliseconds', trio('x-rate-limit', NOW + 30_000), 7, 30],
  ['seconds', trio('ratelimit', 30), 7, 30],
  ['a date', trio('acme-ratelimit-requests', new Date(NOW + 30_000).toISOString()), 7, 30],
  ['an HTTP date', trio('x-ratelimit', new Date(NOW + 30_000).toUTCString()), 7, 30],
  ['a time that is past', trio('x-ratelimit', NOW / 1000 - 5), 7, 0],
  [
    'a server whose clock is behind',
    { ...trio('x-ratelimit', NOW / 1000 - 70), date: new Date(NOW - 100_000).toUTCString() },
    7,
    30,
  ],
  ['a duration', { 'x-ratelimit-remaining-requests': '7', 'x-ratelimit-reset-requests': '1m30s' }, 7, 90],
  ['reset-after', { ...trio('x-ratelimit', NOW / 1000 + 99), 'x-ratelimit-reset-after': '1.5' }, 7, 1.5],
  ['a period', { 'x-ratelimit-remaining-minute': '7', 'x-ratelimit-remaining-hour': '900' }, 7, 45],
  ['a count with its window', { 'ratelimit-remaining': '7;w=21600' }, 7, undefined],
  ['one header', { ratelimit: 'limit=100, remaining=7, reset=30' }, 7, 30],
  ['one header with two policies', { ratelimit: '"day";r=900;t=7000, "burst";r=7;t=30' }, 7, 30],
  ['a reset that is no time', trio('x-ratelimit', 'soon'), 7, undefined],
  ['lists', { 'x-ratelimit-remaining': '900, 7', 'x-ratelimit-reset': '7000, 30' }, 7, 30],
  ['a reset in an unknown unit', trio('x-ratelimit', NOW * 1e6), 7, undefined],
  ['no count', { 'x-ratelimit-remaining': 'unlimited' }, undefined, undefined],
  ['a count below zero', { 'x-ratelimit-remaining': '-1' }, undefined, undefined],
  ['another thing than calls', { 'x-ratelimit-remaining-tokens': '0' }, undefined, undefined],
])('a limit that is told with %s', (_, headers, remaining, seconds) => {
  const quota = quotaIn({ headers });
  expect([quota?.remaining, quota?.resetsInMs]).toEqual([remaining, seconds && seconds * 1000]);
});

test.each([
  [429, {}, '', true],
  [403, { 'retry-after': '1' }, '', true],
  [403, { 'x-ratelimit-remaining': '0' }, '', true],
  [403, {}, 'You have exceeded a secondary rate limit', true],
  [403, {}, '{"reason":"userRateLimitExceeded"}', true],
  [403, { 'x-ratelimit-remaining': '9' }, 'Forbidden', false],
  [403, {}, 'You may not edit rate limits', false],
  [403, {}, 'You have reached the maximum number of rate limit rules', false],
  [403, {}, 'Quota exceeded: 10 volumes', false],
  [200, { 'x-ratelimit-remaining': '0' }, '', false],
])('%i with %j and "%s" means too many: %s', (status, headers, text, wanted) => {
  expect(isThrottled({ status, headers, body: Buffer.from(text) })).toBe(wanted);
});
