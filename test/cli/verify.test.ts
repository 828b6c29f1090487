import { expect, test } from 'vitest';
import { startApi } from '../support/api.ts';
import { cli, succeed } from '../support/process.ts';
import { scratch } from '../support/scratch.ts';
import { answers, crud, openapi, string, takes, thing } from '../support/specs.ts';

const family = {
  ...crud('/shelves', thing({ name: { ...string, pattern: '^[a-z0-9]+$' } }, ['name'])),
  ...crud('/shelves/{id}/books', thing(), { id: 'book' }),
};
const verify = (api, paths, flags = ['--yes'], config = {}) => {
  const cwd = scratch({
    spec: openapi(paths, { servers: [{ url: 'http://127.0.0.1:9' }] }),
    'openapi-provider.yaml': config,
  });
  return cli(['verify', 'spec', '--endpoint', api.url, ...flags], { cwd });
};

test('it takes parents first, cleans up children first, and leaves alone what it could not undo', async () => {
  const api = await startApi();
  const lasting = {
    ...crud('/ledgers', thing(), { delete: false }),
    '/settings': { get: answers(thing()), put: { ...takes(thing()), ...answers() } },
  };
  const { stdout } = await succeed(
    verify(api, { ...family, ...lasting }, ['--yes'], {
      resources: { shelves_books: { verify: { update: { name: 'given' } } } },
    }),
  );
  expect(stdout).toMatch(
    /ledgers +skipped: it could not be deleted.*\nsettings +skipped: it would change settings.*\nshelves( +ok){5}\nshelves_books( +ok){5}\n/,
  );
  expect(api.writes()).toEqual([
    'POST /shelves',
    'PUT /shelves/1',
    'POST /shelves/1/books',
    'PUT /shelves/1/books/1',
    'DELETE /shelves/1/books/1',
    'DELETE /shelves/1',
  ]);
  expect(api.bodies('PUT /shelves/1/books/1')).toEqual([{ name: 'given' }]);
});

test('it asks first', async () => {
  const api = await startApi();
  expect(await verify(api, family, [])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('confirm with --yes'),
  });
  expect(api.requests).toEqual([]);
});

test.each([
  [
    'ignores updates',
    'PUT /things/*',
    { status: 204 },
    /ok +ok +FAILED.*did not store the new name.*likely fix: .*x-terraform-force-new.*has been destroyed/s,
  ],
  [
    'ignores deletes',
    'DELETE /things/*',
    { status: 204 },
    /still reads.*likely fix: .*gone:.*Could not be cleaned up:\n {2}things: 1/s,
  ],
  ['does not give the id', 'POST /things', { status: 201 }, /likely fix: .*id_from.*Could not be cleaned up/s],
])('it fails on an API that %s', async (_, route, reply, report) => {
  const api = await startApi();
  api.on(route, reply);
  expect(await verify(api, crud('/things'))).toMatchObject({ code: 1, stdout: expect.stringMatching(report) });
});

test.skipIf(process.platform === 'win32')('it cleans up after Ctrl-C', async () => {
  const api = await startApi();
  const running = verify(api, family);
  api.on('POST /shelves', (_, next) => running.child.kill('SIGINT') && next());
  expect((await running).code).toBe(1);
  expect(api.writes()).toEqual(['POST /shelves', 'DELETE /shelves/1']);
});
