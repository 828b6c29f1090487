import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Deadline } from '../../../src/provider/api/deadline.ts';
import { Pace } from '../../../src/provider/api/pace.ts';
import { Ration } from '../../../src/provider/api/ration.ts';
import { sendWithRetries } from '../../../src/provider/api/retry.ts';
import { log } from '../../../src/provider/log.ts';
import { inParallel } from '../../support/estate.ts';

vi.mock('../../../src/provider/log.ts');
const START = Date.UTC(2026, 0, 1);
beforeEach(() => vi.useFakeTimers({ now: START, loopLimit: 1e5 }) && vi.mocked(log).mockClear());
afterEach(() => vi.useRealTimers());

const seconds = () => (Date.now() - START) / 1000;
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const told = (limit, remaining, reset) => ({
  'x-ratelimit-limit': String(limit),
  'x-ratelimit-remaining': String(Math.max(Math.floor(remaining), 0)),
  'x-ratelimit-reset': String(Math.ceil(START / 1000 + reset)),
});

// Each limiter takes a call, and says whether it is served and with which headers.
function fixedWindow(limit, length) {
  const counts = new Map();
  return () => {
    const window = Math.floor(seconds() / length);
    const used = counts.set(window, (counts.get(window) ?? 0) + 1).get(window);
    return [used <= limit, told(limit, limit - used, (window + 1) * length)];
  };
}
function slidingWindow(limit, length) {
  let times = [];
  return () => {
    times = times.filter((time) => time > seconds() - length);
    const isServed = times.length < limit && times.push(seconds()) > 0;
    return [isServed, told(limit, limit - times.length, times[0] + length)];
  };
}
/** It gains a call a second, and its reset is when it will be full. */
function refilling(limit, start = limit) {
  let [left, since] = [start, 0];
  return () => {
    [left, since] = [Math.min(limit, left + seconds() - since), seconds()];
    const isServed = left >= 1;
    left -= Number(isServed);
    return [isServed, told(limit, left, seconds() + limit - left)];
  };
}
const silent = (limiter) => () => [limiter()[0], {}];
const tellingLate = (limiter) => () => {
  const [isServed, headers] = limiter();
  return [isServed, isServed ? {} : headers];
};

/** Makes the calls ten at a time, on a clock of its own. */
async function spend(limiter, labels, { perSecond, timeout = 600, status = 429, maxRetries = 6 } = {}) {
  const ration = new Ration(new Pace(perSecond));
  const seen = { refused: 0, sent: [], took: 0 };
  const transport = async ({ url }) => {
    seen.sent.push(seconds());
    // Calls overtake each other, on the way there and back.
    const turn = seen.sent.length;
    await sleep((turn * 37) % 50);
    const [isServed, headers] = limiter(url);
    seen.refused += Number(!isServed);
    await sleep((turn * 53) % 50);
    return { status: isServed ? 200 : status, headers, body: Buffer.alloc(0) };
  };
  const work = inParallel(typeof labels === 'number' ? Array(labels).fill('GET /things') : labels, async (label) => {
    const deadline = new Deadline('read', { ms: timeout * 1000 });
    const policy = { label, repeatable: false, maxRetries, deadline, ration };
    const outcome = await sendWithRetries(transport, { method: 'POST', url: label }, policy).catch((error) => error);
    deadline.close();
    seen.took = seconds();
    return outcome.status ?? outcome;
  });
  await vi.runAllTimersAsync();
  return { outcomes: await work, ...seen };
}

test.each([
  ['a fixed window', () => fixedWindow(120, 60), 300, 122],
  ['a window that slides', () => slidingWindow(100, 60), 300, 135],
  ['a limit that refills', () => refilling(1000), 1100, 130],
])('no call is refused under %s, and none waits longer than it must', async (_, limiter, count, most) => {
  const { outcomes, refused, took } = await spend(limiter(), count);
  expect([new Set(outcomes), refused]).toEqual([new Set([200]), 0]);
  expect(took).toBeLessThan(most);
});

test.each([
  ['only with its refusals, by a 403', () => tellingLate(fixedWindow(10, 2)), 403],
  ['not at all', () => silent(fixedWindow(10, 5)), 429],
])('every call gets through a limit that is told %s', async (_, limiter, status) => {
  expect(new Set((await spend(limiter(), 200, { status })).outcomes)).toEqual(new Set([200]));
});

test('a refusal holds up the other calls too', async () => {
  const limiter = () => (seconds() < 30 ? [false, { 'retry-after': '30' }] : [true, {}]);
  const { refused, sent } = await spend(limiter, 50, { maxRetries: 0 });
  expect([refused, sent.filter((time) => time < 30).length]).toEqual([10, 10]);
});

test('a long wait is logged once, with its reason and its end', async () => {
  await spend(fixedWindow(20, 60), 30);
  expect(vi.mocked(log).mock.calls.filter(([level]) => level === 'warn')).toEqual([
    ['warn', expect.stringMatching(/rate limit is used up.*resets at 2026-01-01T00:01:00Z, in 60 s/)],
  ]);
});

test('a wait that would pass the timeout fails at once, and says when the limit resets', async () => {
  const { outcomes, took, refused } = await spend(fixedWindow(20, 3600), 30);
  expect([outcomes.filter((own) => own === 200).length, refused, took < 1]).toEqual([20, 0, true]);
  expect(outcomes.at(-1)).toMatchObject({
    summary: "The API's rate limit is used up",
    message: expect.stringContaining('resets at 2026-01-01T01:00:00Z'),
    mayHaveWorked: false,
  });
});

test("one path's limit does not fail the calls of another", async () => {
  const limiter = (label) => (label === 'POST /certificates' ? [false, { 'retry-after': '86400' }] : [true, {}]);
  const { outcomes } = await spend(limiter, ['POST /certificates', ...Array(30).fill('GET /things')]);
  expect([outcomes[0].summary, new Set(outcomes.slice(1))]).toEqual([
    "The API's rate limit is used up",
    new Set([200]),
  ]);
});

test('a call that is always refused ends with that answer, however well the others fare', async () => {
  const limiter = (label) => [label !== 'POST /certificates', {}];
  const { outcomes, refused } = await spend(limiter, ['POST /certificates', ...Array(2000).fill('GET /things')]);
  expect(outcomes[0]).toBe(429);
  expect(refused).toBeLessThan(30);
});

test("a limit on one path leaves another's calls alone, where both are told", async () => {
  const [posts, gets] = [fixedWindow(10, 3600), fixedWindow(5000, 3600)];
  const labels = Array.from({ length: 90 }, (_, index) => (index % 3 === 0 ? 'POST /things' : 'GET /things'));
  const { outcomes } = await spend((label) => (label === 'GET /things' ? gets() : posts()), labels);
  expect(new Set(outcomes.filter((_, index) => index % 3 !== 0))).toEqual(new Set([200]));
});

test('a limit that refills is found out, though it is nearly used up from the start', async () => {
  const { outcomes, took } = await spend(refilling(1000, 12), 60);
  expect([new Set(outcomes), took < 70]).toEqual([new Set([200]), true]);
});

test('a long fixed window costs one refusal to tell from one that refills', async () => {
  const { outcomes, refused } = await spend(fixedWindow(1000, 3000), 1020);
  expect([outcomes.filter((own) => own.summary).length, refused]).toEqual([20, 1]);
});

test('calls that wait go in the order in which they came, so none starves', async () => {
  expect(new Set((await spend(fixedWindow(5, 60), 100)).outcomes)).toEqual(new Set([200]));
});

test('calls that are always refused back off side by side', async () => {
  const { outcomes, took } = await spend(() => [false, {}], 10);
  expect([new Set(outcomes), took < 30]).toEqual([new Set([429]), true]);
});

test('requests_per_second spaces the calls, and fails at once those whose turn would come too late', async () => {
  expect((await spend(() => [true, {}], 4, { perSecond: 2 })).sent).toEqual([0, 0.5, 1, 1.5]);
  const { outcomes } = await spend(() => [true, {}], 3, { perSecond: 0.1, timeout: 15 });
  expect(outcomes.map((own) => own.summary ?? own)).toEqual([200, 200, 'Too many calls are waiting']);
});
