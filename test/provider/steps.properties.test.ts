import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STEPPED_CONFIG, STEPPED_SPEC, SteppedApi } from '../../bench/stepped-api.ts';
import { startApi } from '../support/api.ts';
import { simulate } from '../support/simulator.ts';
import { compileClean } from '../support/specs.ts';

const seed = Number(process.env.PROPERTY_SEED ?? 20261223);
const numRuns = Number(process.env.PROPERTY_RUNS ?? 250);
const { model } = await compileClean(STEPPED_SPEC, STEPPED_CONFIG);

const FIRST = { label: 'a', note: 'one', size: 1, zone: 'east', password: 'first' };
const SECOND = { label: 'a', note: 'two', size: 2, zone: 'west', password: 'second' };
const CALLS = { note: 'patch', size: 'resize', zone: 'zone', password: 'password' };
/** `refuse` does not reach the API. `lose` and `cut` do, and spoil the answer. `interrupt` is Ctrl-C as it arrives. */
const FAULTS = ['refuse', 'lose', 'cut', 'interrupt'];
const PHASES = ['create', 'update', 'delete'];

/** Takes a machine through its life, with one fault at the `at`th request of `phase`. Returns each phase's number of requests. */
async function live({ phase, at, fault, changed = Object.keys(CALLS), isUntainted = false }) {
  const [api, server] = [await startApi(), new SteppedApi()];
  const tf = await simulate(model, api.url, { max_retries: 0 });
  const counts = { create: 0, update: 0, delete: 0 };
  /** The writes that the provider was told had been carried out. */
  const answered = [];
  let now;
  api.on(/./, async (request) => {
    const strikes = now !== undefined && counts[now]++ === at && now === phase;
    if (strikes && fault === 'refuse') return { status: 503 };
    if (strikes && fault === 'interrupt') await tf.interrupt();
    const known = server.done.length;
    const reply = server.answer(request);
    if (strikes && fault !== 'interrupt') return fault === 'cut' ? 'cut' : { status: 502 };
    answered.push(...server.done.slice(known).map((name) => name.split(' ')[0]));
    return reply;
  });
  const during = async (name, work) => {
    now = name;
    const failure = await work().then(
      () => undefined,
      (error) => error.message,
    );
    now = undefined;
    if (failure !== undefined) expect(failure).toMatch(/^ApplyResourceChange: (?!The provider failed unexpectedly)/);
    await tf.restart();
    return failure;
  };
  const carriedOut = (call) => server.done.filter((name) => name.startsWith(call)).length;

  const creating = await during('create', (await tf.savePlan(FIRST)).apply);
  if (creating !== undefined) {
    if (answered.includes('create')) expect(tf.state(), 'a create that answered is in state').not.toBeNull();
    else if (server.machines.size > 0) expect(creating).toContain('possibly created');
    // That one the user was told to look for.
    if (!tf.state()) server.machines.clear();
    await tf.refresh();
    if (tf.state() && !isUntainted) await tf.destroy();
    await tf.apply(FIRST);
  }
  expect([...server.machines.keys()]).toEqual([tf.state().id]);
  const machine = server.machines.get(tf.state().id);
  expect(machine).toMatchObject(isUntainted ? FIRST : { ...FIRST, status: 'running' });

  const wanted = { ...FIRST, ...Object.fromEntries(changed.map((name) => [name, SECOND[name]])) };
  if ((await during('update', (await tf.savePlan(wanted)).apply)) !== undefined) {
    for (const name of changed) {
      if (carriedOut(CALLS[name]) === 0) expect(tf.state()[name], `${name} was never sent`).toBe(FIRST[name]);
      const isSettled =
        answered.includes(CALLS[name]) && (name === 'zone' || name === 'password' || answered.at(-1) !== CALLS[name]);
      if (isSettled) expect(tf.state()[name], `${name} was changed`).toBe(SECOND[name]);
    }
    await tf.apply(wanted);
  }
  expect(machine).toMatchObject(wanted);
  expect([await tf.plan(wanted), tf.warnings(), tf.state().host]).toEqual([undefined, [], `m${tf.state().id}`]);
  for (const [name, call] of Object.entries(CALLS)) {
    // No read shows a password, so a call whose answer was lost has to be made again.
    const most = name === 'password' && (fault === 'lose' || fault === 'cut') ? 2 : 1;
    expect(carriedOut(call), call).toBeLessThanOrEqual(changed.includes(name) ? most : 0);
  }

  if ((await during('delete', tf.destroy)) !== undefined) {
    expect(tf.state(), 'a failed delete keeps the object').not.toBeNull();
    await tf.destroy();
  }
  expect([tf.state(), server.machines.size]).toEqual([null, 0]);
  // A write may meet a busy machine only where the read before it failed.
  expect(server.untimely.length).toBeLessThanOrEqual(phase === 'delete' && fault !== 'interrupt' ? Infinity : 0);
  return counts;
}

/** They spend their time in waits, so many run at once. */
async function liveAll(scenarios) {
  const waiting = [...scenarios];
  const work = async () => {
    for (let next = waiting.pop(); next; next = waiting.pop())
      await live(next).catch((cause) =>
        Promise.reject(new Error(`${JSON.stringify(next)}: ${cause.message}`, { cause })),
      );
  };
  await Promise.all(Array.from({ length: 60 }, work));
}

test('a fault or Ctrl-C at any request of any step loses nothing, repeats nothing, and converges', {
  timeout: 0,
}, async () => {
  const counts = await live({});
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(5);
  await liveAll(
    PHASES.flatMap((phase) =>
      Array.from({ length: counts[phase] }, (_, at) => FAULTS.map((fault) => ({ phase, at, fault }))).flat(),
    ),
  );
});

test('so it does whichever arguments change, and when a tainted machine is kept', { timeout: 0 }, async () => {
  const scenarios = fc.record({
    phase: fc.constantFrom('create', 'update'),
    at: fc.nat(8),
    fault: fc.constantFrom(...FAULTS),
    changed: fc.subarray(Object.keys(CALLS), { minLength: 1 }),
    isUntainted: fc.boolean(),
  });
  await liveAll(fc.sample(scenarios, { seed, numRuns: Math.ceil(numRuns / 5) }));
});
