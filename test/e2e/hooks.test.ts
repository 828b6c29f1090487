import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { scratch } from '../support/scratch.ts';
import { crud, openapi, string, thing } from '../support/specs.ts';
import { blocks, terraform } from '../support/terraform.ts';

const SPEC = openapi(crud('/things', thing({ name: string, pin: { ...string, format: 'password' } })));
const config = { hooks: 'code/hooks.ts', provider: { arguments: { signing_key: {} } } };
const KEY = "first line of the key\nsecond \\ line 'of' it\n".repeat(3);

const UNRULY = `import { writeSync } from 'node:fs';
import { refuse } from './refuse';
console.log('printed at the start');
writeSync(1, 'written at the start\\n');
const faults = {
  throws: (settings) => refuse(settings.signing_key),
  late: () => new Promise(() => setTimeout(() => { throw new Error('in a timer'); })),
  drops: () => { Promise.reject(new Error('dropped')); return new Promise(() => {}); },
  exits: () => process.exit(0),
  text: () => { throw 'only text'; },
  forgets: (_, api) => [1].forEach(async () => (await api.get('/things/{id}')).absent.id),
};
export default {
  resources: {
    things: {
      async create({ planned, settings, api }, next) {
        console.log(planned, settings);
        console.error('panic: not really');
        await next();
        await faults[planned.name]?.(settings, api);
      },
    },
  },
};`;

test('whatever one hook does, each object reaches state, its error has its place, and no secret shows', async () => {
  const api = await startApi();
  const files = {
    'code/hooks.ts': UNRULY,
    'code/refuse.ts': 'export function refuse(key: string) {\n  throw new TypeError(`bad ${key}`);\n}',
  };
  const tf = await terraform(SPEC, { api, config, files, env: { DEMO_SIGNING_KEY: KEY, TF_LOG_PROVIDER: 'debug' } });
  const names = ['fine', 'throws', 'late', 'drops', 'exits', 'text', 'forgets'];
  const { errors, output } = await tf.tryApply(
    blocks(Object.fromEntries(names.map((name) => [`demo_things.${name}`, `name = "${name}"; pin = "pin-1234"`]))),
  );
  expect(errors.map((error) => error.replace('The create hook of things failed: ', '')).sort()).toEqual([
    "code/hooks.ts:11: TypeError: Cannot read properties of undefined (reading 'id')",
    'code/hooks.ts:16: only text',
    'code/hooks.ts:7: in a timer',
    'code/hooks.ts:8: dropped',
    'code/hooks.ts:9: process.exit() would end the provider. Throw an error in its place.',
    'code/refuse.ts:2: TypeError: bad ***',
  ]);
  expect(names.map((name) => tf.instance(`demo_things.${name}`).status)).toEqual([
    undefined,
    ...Array(6).fill('tainted'),
  ]);
  expect(output).toMatch(/\[INFO\].*printed at the start/);
  expect(output).toContain("pin: '***'");
  expect(output).not.toMatch(/line of the key|'of' it|pin-1234/);
});

test('Ctrl-C ends a hook that hangs, and its object stays in state', async () => {
  const api = await startApi();
  const source = `export default { resources: { things: {
    async create({ api }, next) { await next(); await api.get('/hanging'); await new Promise(() => {}); } } } };`;
  const tf = await terraform(SPEC, { api, config, files: { 'code/hooks.ts': source } });
  const applying = tf.tryApply(blocks({ 'demo_things.a': 'name = "a"' }));
  api.on('GET /hanging', { body: {} });
  await expect.poll(() => api.received('GET /hanging').length, { timeout: 60_000 }).toBe(1);
  applying.child.kill('SIGINT');
  expect((await applying).errors).toContainEqual(
    expect.stringMatching(/^Interrupted.*at code\/hooks.ts:2, had not finished/s),
  );
  expect(tf.state('demo_things.a').id).toBe('1');
});

test('hooks also serve a spec that is loaded at run time, and one that fails to load says where', async () => {
  const api = await startApi();
  const source = `if (process.env.BREAK) throw new Error('at the start');
    export default { request({ headers }) { headers.hooked = 'yes'; } };`;
  const env = { OTF_VAR_DEMO_SWAGGER_URL: join(scratch({ 'spec.json': openapi(crud('/others')) }), 'spec.json') };
  const tf = await terraform(SPEC, { api, config, env, files: { 'code/hooks.ts': source } });
  await tf.apply(blocks({ 'demo_others.a': 'name = "a"' }));
  expect(api.requests[0].headers.hooked).toBe('yes');
  const { output } = await tf.run(['plan', '-no-color'], { BREAK: 'yes' });
  expect(output.replace(/\s+/g, ' ')).toContain("The provider's hooks cannot be used: code/hooks.ts:1: at the start");
});
