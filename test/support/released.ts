import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { extract } from 'tar';
import { packagePath } from '../../src/package-files.ts';
import { run } from './process.ts';
import { scratch } from './scratch.ts';

/** The commit of each release. What it stored, and what was written for it, must go on working. */
export const RELEASES = ['d6666d1'];

/** The command line as that commit built it, from this repository's history. */
export function releasedCli(commit) {
  const folder = scratch();
  const file = join(folder, 'release.tar');
  const paths = ['package.json', 'dist', ':!dist/action', 'templates'];
  try {
    execFileSync('git', ['archive', '--output', file, commit, '--', ...paths], {
      cwd: packagePath('.'),
      stdio: 'pipe',
    });
  } catch (cause) {
    throw new Error(`This clone lacks the release ${commit}. Run "git fetch --unshallow".`, { cause });
  }
  extract({ file, cwd: folder, sync: true });
  return (args, options = {}) => run(process.execPath, [join(folder, 'dist/cli.js'), ...args], options);
}
