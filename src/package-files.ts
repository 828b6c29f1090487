import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This code runs from `src/` and from bundles at several depths of `dist/`. */
function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'templates')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** The path of a file that ships with this package, such as `templates/launcher.sh`. */
export function packagePath(relative: string): string {
  return join(findRoot(), relative);
}

export function readPackageFile(relative: string): Buffer {
  return readFileSync(packagePath(relative));
}

export function packageVersion(): string {
  return (JSON.parse(readPackageFile('package.json').toString()) as { version: string }).version;
}
