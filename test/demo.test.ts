import { expect, test } from 'vitest';
import { packagePath } from '../src/package-files.ts';
import { run, succeed } from './support/process.ts';

test('the demo installs a signed release, and creates, changes and destroys with it', async () => {
  const { stdout } = await succeed(
    run(process.execPath, ['--import', 'tsx', 'scripts/demo.ts'], { cwd: packagePath('.') }),
  );
  expect(stdout).toMatch(/Signed with the key.*Installed .*bookshop v1\.0\.0.*No changes/s);
  expect(stdout.match(/(?<=the API got: )\w+ \S+/g)).toEqual([
    'POST /v1/shelves',
    'POST /v1/shelves/1/books',
    'PUT /v1/shelves/1/books/2',
    'DELETE /v1/shelves/1/books/2',
    'DELETE /v1/shelves/1',
  ]);
});
