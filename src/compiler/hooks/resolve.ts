import { readlink, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import enhanced from 'enhanced-resolve';
import type { Reader } from '../../spec/reader.ts';

/** The file that an import leads to, or undefined. */
export type Resolve = (specifier: string, importer: string, isRequire: boolean) => Promise<Resolved | undefined>;

export interface Resolved {
  file: string;
  /** Its package has `"type": "module"`. */
  isInModulePackage: boolean;
}

type Answer<T> = (error: NodeJS.ErrnoException | null, value?: T) => void;

/** Finds imports as Node and TypeScript do. What the reader may not read does not exist. */
export function createResolver(reader: Reader): Resolve {
  const confined =
    <T>(ask: (path: string) => Promise<T>) =>
    (path: unknown, answer: Answer<T>): void => {
      const absent = (): void => answer(Object.assign(new Error('No such file'), { code: 'ENOENT' }));
      reader
        .checkAllowed(String(path))
        .then(() => ask(String(path)))
        .then((value) => answer(null, value), absent);
    };
  const fileSystem = {
    stat: confined((path) => stat(path)),
    readlink: confined((path) => readlink(path)),
    readFile: confined((path) => reader.readInstalled(path)),
  } as unknown as enhanced.FileSystem;
  const [forImport, forRequire] = ['import', 'require'].map((condition) =>
    enhanced.ResolverFactory.createResolver({
      fileSystem,
      conditionNames: ['node', condition],
      mainFields: ['main', 'module'],
      extensions: ['.ts', '.js', '.json', '.node'],
      extensionAlias: { '.js': ['.js', '.ts'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
      pnpApi: null,
    }),
  );
  return (specifier, importer, isRequire) =>
    new Promise((resolve) =>
      (isRequire ? forRequire : forImport)?.resolve({}, dirname(importer), specifier, {}, (_error, _, found) =>
        resolve(
          found?.path
            ? { file: found.path, isInModulePackage: found.descriptionFileData?.type === 'module' }
            : undefined,
        ),
      ),
    );
}
