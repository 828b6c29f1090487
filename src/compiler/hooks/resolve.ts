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

/** A UMD build that is handed `require`. No bundler can follow its imports, so the package's ES module is taken. */
const HIDES_IMPORTS = /\bfactory\(require, exports\)/;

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
  const resolverFor = (condition: string, mainFields: string[]): enhanced.Resolver =>
    enhanced.ResolverFactory.createResolver({
      fileSystem,
      conditionNames: ['node', condition],
      mainFields,
      extensions: ['.ts', '.js', '.json', '.node'],
      extensionAlias: { '.js': ['.js', '.ts'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
      pnpApi: null,
    });
  const [forImport, forRequire] = [
    resolverFor('import', ['main', 'module']),
    resolverFor('require', ['main', 'module']),
  ];
  const forModule = resolverFor('import', ['module', 'main']);
  return async (specifier, importer, isRequire) => {
    const findWith = (resolver: enhanced.Resolver): Promise<Resolved | undefined> =>
      new Promise((resolve) =>
        resolver.resolve({}, dirname(importer), specifier, {}, (_error, _, found) =>
          resolve(
            found?.path
              ? { file: found.path, isInModulePackage: found.descriptionFileData?.type === 'module' }
              : undefined,
          ),
        ),
      );
    const found = await findWith(isRequire ? forRequire : forImport);
    const isPackage = found !== undefined && !/^[./]/.test(specifier);
    return isPackage && HIDES_IMPORTS.test(await reader.readInstalled(found.file).then(String, () => ''))
      ? findWith(forModule)
      : found;
  };
}
