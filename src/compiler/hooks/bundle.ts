import { isBuiltin } from 'node:module';
import { extname, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, Loader, Message, Plugin } from 'esbuild-wasm/esm/browser.js';
import { InputError } from '../../errors.ts';
import { BETWEEN_NOTICES, noticesOf } from '../../licenses.ts';
import { HOOK_FILES, HOOKS_RECEIVER, type HookBundle } from '../../model/index.ts';
import { decodeText } from '../../spec/decode.ts';
import { nameOf, type Reader } from '../../spec/reader.ts';
import { INSTALL_COMMAND } from '../rules/invalid-hooks.ts';
import { build } from './esbuild.ts';
import { createResolver } from './resolve.ts';

export interface HookProblem {
  /** As in a finding. Absent when the hooks file itself cannot be read. */
  file?: string;
  line: number;
  message: string;
  fix?: string;
}

const ENDINGS = /\.[cm]?[jt]s$/i;
const NAMESPACE = 'hooks';
const ENTRY = '(hooks)';
/** esbuild goes by a file's ending to tell what the default import of a CommonJS package is. */
const AS_MODULE = '?.mjs';
const LOADERS: Record<string, Loader> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.json': 'json',
};

const isInstalled = (file: string): boolean => file.split(sep).includes('node_modules');
const withoutMarks = (text: string): string => text.replaceAll(`${NAMESPACE}:`, '').replaceAll(AS_MODULE, '');

/** Hands esbuild the files. It knows each by its path from `folder`, so that no bundle depends on where it was made. */
function sources(entry: string, folder: string, reader: Reader, loaded: Set<string>): Plugin {
  const find = createResolver(reader);
  const fileAt = (path: string): string => resolve(folder, withoutMarks(path));
  const pathOf = (file: string): string => relative(folder, file).replaceAll(sep, '/');
  return {
    name: NAMESPACE,
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^/ }, async ({ path, importer, kind }) => {
        if (path === ENTRY) return { path: pathOf(entry), namespace: NAMESPACE };
        const from = fileAt(importer);
        // The provider's Node may be newer than this one, and a package may ask for what a Node lacks.
        if (isBuiltin(path) || path === 'node:sqlite' || (path.startsWith('node:') && isInstalled(from)))
          return { external: true };
        if (path.startsWith('node:')) return { errors: [{ text: `Node has no module "${path}"` }] };
        const found = await find(path, from, kind === 'require-call');
        // Left to esbuild, which lets a `require` in a `try` fail when it runs.
        if (!found) return undefined;
        const isModule = found.isInModulePackage && isInstalled(found.file) && found.file.endsWith('.js');
        return { path: pathOf(found.file) + (isModule ? AS_MODULE : ''), namespace: NAMESPACE };
      });
      onLoad({ filter: /^/, namespace: NAMESPACE }, async ({ path }) => {
        const file = fileAt(path);
        const name = nameOf(pathToFileURL(file));
        const loader = LOADERS[extname(file).toLowerCase()];
        const kind = file.endsWith('.node') ? 'a native module' : 'not TypeScript, JavaScript or JSON';
        if (!loader) return { errors: [{ text: `${name} is ${kind}, so it cannot be bundled` }] };
        try {
          const bytes = await (isInstalled(file) ? reader.readInstalled(file) : reader.readBytes(pathToFileURL(file)));
          loaded.add(file);
          // A package's text may hold what marks other input as binary.
          const contents = isInstalled(file) ? bytes : decodeText(bytes, name).text;
          // Without any export it would pass for CommonJS that exports no hook.
          return {
            loader,
            contents: file === entry && !contents.includes('export') ? `${contents}\nexport {};` : contents,
          };
        } catch (error) {
          if (error instanceof InputError) return { errors: [{ text: error.message }] };
          throw error;
        }
      });
    },
  };
}

function fixFor(text: string): string | undefined {
  const [, specifier] = /^Could not resolve "(.*)"/.exec(text) ?? [];
  if (specifier !== undefined)
    return /^([./#~]|@\/)/.test(specifier)
      ? 'Correct the path. The file must be in the repository, and the aliases of a tsconfig.json do not apply.'
      : `Install the package in the repository. In a workflow, run "${INSTALL_COMMAND}" before the Action.`;
  if (text.startsWith('Could not resolve')) return 'Import each file by a path that is plain text.';
  if (text.includes('native module')) return 'Use a package that is plain JavaScript.';
  return text.startsWith('Top-level await') ? 'Await it inside a hook.' : undefined;
}

function problemOf({ text, location }: Message, entry: string, folder: string): HookProblem {
  const message = withoutMarks(text).replace(/(?<![.?])$/, '.');
  if (location?.file.startsWith(`${NAMESPACE}:`)) {
    const file = nameOf(pathToFileURL(resolve(folder, withoutMarks(location.file))));
    return { file, line: location.line, message, fix: fixFor(text) };
  }
  if (!text.startsWith('No matching export')) return { line: 1, message };
  const fix = 'Write "export default { … } satisfies Hooks".';
  return { file: nameOf(pathToFileURL(entry)), line: 1, message: 'The hooks file has no default export.', fix };
}

/** Bundles the file `entry` without running any of it. The source map's paths start at `folder`. */
export async function bundleHooks(entry: string, folder: string, reader: Reader): Promise<HookBundle | HookProblem[]> {
  if (!ENDINGS.test(entry)) return [{ line: 1, message: '"hooks" must name a file that ends in .ts or .js.' }];
  const loaded = new Set<string>();
  const readIfThere = (file: string): Promise<string> => reader.readInstalled(file).then(String, () => '');
  try {
    const { outputFiles = [] } = await build({
      stdin: { contents: `import hooks from '${ENTRY}'; ${HOOKS_RECEIVER}(hooks);` },
      plugins: [sources(entry, folder, reader, loaded)],
      outfile: `/${HOOK_FILES.code}`,
      write: false,
      bundle: true,
      platform: 'node',
      format: 'cjs',
      target: 'node20',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': '__hooksUrl' },
      banner: { js: 'const __hooksUrl=require("node:url").pathToFileURL(__filename).href;' },
      // Without comments and layout, a change to those alone is no change to the provider.
      minifyWhitespace: true,
      legalComments: 'external',
      sourcemap: 'external',
      sourcesContent: false,
      logLevel: 'silent',
    });
    const textOf = (name: string): string => outputFiles.find(({ path }) => path.endsWith(name))?.text ?? '';
    const map = JSON.parse(textOf(HOOK_FILES.map)) as { sources: string[] };
    return {
      code: textOf(HOOK_FILES.code),
      map: JSON.stringify({ ...map, sources: map.sources.map((source) => withoutMarks(source)) }),
      licenses: [...(await noticesOf(loaded, readIfThere)), withoutMarks(textOf('.LEGAL.txt'))]
        .filter(Boolean)
        .join(BETWEEN_NOTICES),
    };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    // An import whose path is computed also makes esbuild look for a folder, and is told at its own line.
    return errors
      .filter(({ text }) => !text.startsWith('Cannot read directory'))
      .map((message) => problemOf(message, entry, folder));
  }
}
