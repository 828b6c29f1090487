import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { estate, pagedList, servePages } from '../support/estate.ts';
import { boolean, crud, integer, list, map, object, readOnly, string, thing } from '../support/specs.ts';

const seed = Number(process.env.PROPERTY_SEED ?? 20261224);
const numRuns = Math.ceil(Number(process.env.PROPERTY_RUNS ?? 250) / 2.5);

const THING = thing({
  name: string,
  note: string,
  size: integer,
  locked: boolean,
  tags: list(string),
  labels: map(string),
  limits: object({ cpu: integer, zone: string }),
  rules: list(object({ port: integer, host: string })),
  ip: readOnly(),
  updated_at: readOnly(),
});

/** Each property's values, from the empty one on. */
const VALUES = {
  note: ['', 'a', 'B'],
  size: [0, 1, 2],
  locked: [false, true],
  tags: [[], ['a'], ['a', 'b'], ['b', 'a']],
  labels: [{}, { a: '1' }, { a: '1', b: '2' }],
  limits: [{ cpu: 0, zone: '' }, { cpu: 1 }, { cpu: 1, zone: 'x' }],
  rules: [[], [{ port: 1, host: '' }], [{ port: 1, host: 'h' }, { port: 2 }]],
};
const KEYS = [...Object.keys(VALUES), 'ip'];
const anyValue = (key) => fc.constantFrom(...(VALUES[key] ?? ['10.0.0.1', '10.0.0.2']));

const settings = fc.record(Object.fromEntries(Object.keys(VALUES).map((key) => [key, anyValue(key)])), {
  requiredKeys: [],
});
const scenarios = fc.record({
  usual: settings,
  /** Most objects of an estate are alike. */
  objects: fc.array(fc.oneof({ arbitrary: fc.constant({}), weight: 4 }, settings), { minLength: 12, maxLength: 28 }),
  thinned: fc.array(fc.tuple(fc.constantFrom(...KEYS), fc.constantFrom('absent', 'null', 'empty')), { maxLength: 2 }),
  edits: fc.array(
    fc.tuple(
      fc.nat(),
      fc.constantFrom(...KEYS).chain((key) => fc.tuple(fc.constant(key), anyValue(key))),
    ),
    { maxLength: 4 },
  ),
  /** The worst case for a thin list: all objects are alike and empty in what it leaves out, and that is what changes. */
  isAimed: fc.boolean(),
  deleted: fc.array(fc.nat(), { maxLength: 2 }),
  /** Before each page that is served in turn: how many of others' objects come to the front of the list, or leave it. */
  shifts: fc.array(fc.integer({ min: -3, max: 3 }), { maxLength: 8 }),
  pageSize: fc.integer({ min: 3, max: 12 }),
  hasTotal: fc.boolean(),
  hasStamp: fc.boolean(),
  lowersCase: fc.boolean(),
  order: fc.infiniteStream(fc.nat()),
});

function thin(own, thinned) {
  for (const [key, how] of thinned) {
    // A list that gives `false` or 0 for every object cannot be told from a true one.
    const hasEmpty = how === 'empty' && ['note', 'tags', 'labels', 'rules'].includes(key);
    if (how === 'absent') delete own[key];
    else own[key] = hasEmpty ? VALUES[key][0] : null;
  }
  return own;
}

function putFirst(api, entries) {
  const rest = [...api.objects];
  api.objects.clear();
  for (const [path, held] of [...entries, ...rest]) api.objects.set(path, held);
}

function aimed(scenario) {
  const keys = scenario.thinned.map(([key]) => key).filter((key) => key !== 'ip');
  if (!scenario.isAimed || keys.length === 0) return scenario;
  const empty = Object.fromEntries(keys.map((key) => [key, VALUES[key][0]]));
  return {
    ...scenario,
    objects: scenario.objects.map((own) => ({ ...own, ...empty })),
    edits: scenario.edits.map(([number]) => [number, [keys[0], VALUES[keys[0]].at(-1)]]),
  };
}

async function play(given, entry, work) {
  const scenario = aimed(given);
  const { usual, objects, thinned, pageSize, hasTotal, hasStamp, lowersCase } = scenario;
  let clock = 0;
  const stamp = () => (hasStamp ? { updated_at: `t${++clock}` } : {});
  const respelt = (own) => (lowersCase && own.note ? { note: own.note.toLowerCase() } : {});
  const api = await startApi({ store: (own) => ({ ip: '10.0.0.1', ...own, ...respelt(own), ...stamp() }) });
  let shifts = [];
  const stranger = () => [`/things/x${++clock}`, { id: `x${clock}`, name: 'x' }];
  const shift = (by = 0) => {
    const strangers = [...api.objects.keys()].filter((path) => path.includes('/x'));
    for (const path of strangers.slice(0, Math.max(-by, 0))) api.objects.delete(path);
    putFirst(api, Array.from({ length: Math.max(by, 0) }, stranger));
  };
  servePages(api, { size: pageSize, hasTotal, show: (own) => thin(own, thinned), before: () => shift(shifts.shift()) });
  const all = await estate(api, crud('/things', THING, { list: pagedList(THING) }), { resources: entry });
  const configs = objects.map((own, index) => ({ name: `n${index}`, ...usual, ...own }));
  await all.apply(configs);
  shift(9);
  const pathOf = (number) => `/things/${all.members[number % configs.length].state().id}`;
  for (const [number, [key, value]] of scenario.edits)
    Object.assign(api.objects.get(pathOf(number)), { [key]: value }, stamp());
  for (const number of scenario.deleted) api.objects.delete(pathOf(number));
  const ranks = [...scenario.order.take(configs.length)];
  const order = [...configs.keys()].sort((a, b) => ranks[a] - ranks[b]);
  const plan = (given, isShifting) => {
    shifts = isShifting ? [...scenario.shifts] : [];
    return all.plan(configs, given, order);
  };
  await work({ api, plan, count: configs.length, configs: order.map((index) => configs[index]) });
}

test('a plan is the same with the list refresh on and off, under thin lists and pages that shift', {
  timeout: 0,
}, async () => {
  const seen = { spared: 0, changes: 0 };
  const property = fc.asyncProperty(scenarios, (scenario) =>
    play(scenario, undefined, async ({ api, plan, count, configs }) => {
      const off = await plan({ list_refresh: false }, false);
      const on = await plan({}, true);
      expect(api.requests.length).toBeLessThanOrEqual(2 * count);
      seen.spared += Number(api.requests.length < count);
      seen.changes += Number(off.some(({ change }) => change));
      // An argument that nobody set may gain a value which no object has had, in a place that the list leaves out.
      const isHidden = (key, index) =>
        key !== 'ip' && !(key in configs[index]) && scenario.thinned.some(([own]) => own === key);
      const visible = ({ change, warnings, state }, index) => ({
        isChanged: change !== undefined,
        warnings,
        state: state && Object.entries(state).filter(([key]) => !isHidden(key, index)),
      });
      expect(on.map(visible)).toEqual(off.map(visible));
    }),
  );
  await fc.assert(property, { seed, numRuns, includeErrorInReport: true });
  expect(Math.min(seen.spared, seen.changes)).toBeGreaterThan(numRuns / 8);
});

test('objects that are read through a list are planned the same while its pages shift', { timeout: 0 }, async () => {
  const entry = { things: { read: { method: 'GET', path: '/things' } } };
  const property = fc.asyncProperty(scenarios, (scenario) =>
    play({ ...scenario, thinned: [] }, entry, async ({ plan }) => {
      const steady = await plan({}, false);
      expect(await plan({}, true)).toEqual(steady);
    }),
  );
  await fc.assert(property, { seed, numRuns: Math.ceil(numRuns / 3), includeErrorInReport: true });
});
