// Writes dist/. `npm run build -- provider cli` rebuilds only those targets.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';

/** Bundled CommonJS libraries call `require` for Node's own modules. */
const REQUIRE =
  "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);";

/** Replaces the file in one step, so that a test that is running never sees half of it. */
function write(file: string, content: Uint8Array): void {
  const partial = `${file}.${process.pid}`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(partial, content);
  renameSync(partial, file);
}

async function bundle(entry: string, outfile: string, options: BuildOptions): Promise<void> {
  const common: BuildOptions = { bundle: true, platform: 'node', target: 'node20', minify: true, legalComments: 'eof' };
  const result = await build({
    ...common,
    mainFields: ['module', 'main'],
    entryPoints: [entry],
    outfile,
    ...options,
    write: false,
  });
  for (const file of result.outputFiles) write(file.path, file.contents);
}

function runTool(script: string, args: string[]): void {
  execFileSync(process.execPath, [join('node_modules', script), ...args], { stdio: 'inherit' });
}

const targets: Record<string, () => Promise<void>> = {
  async provider() {
    await bundle('src/provider/main.ts', 'dist/provider/provider.cjs', {
      format: 'cjs',
      supported: { 'dynamic-import': false },
    });
    await bundle('src/runtime-compiler.ts', 'dist/provider/compiler.cjs', { format: 'cjs' });
  },
  async cli() {
    await bundle('src/cli/main.ts', 'dist/cli.js', {
      format: 'esm',
      banner: { js: `#!/usr/bin/env node\n${REQUIRE}` },
    });
    chmodSync('dist/cli.js', 0o755);
  },
  async library() {
    await bundle('src/index.ts', 'dist/index.js', { format: 'esm', banner: { js: REQUIRE } });
    rmSync('dist/types', { recursive: true, force: true });
    runTool('typescript/bin/tsc', ['-p', 'tsconfig.types.json']);
  },
  async action() {
    // ncc cannot read TypeScript 7 sources, so esbuild turns ours into JavaScript first.
    await bundle('src/action/main.ts', '.cache/action/in/main.js', {
      format: 'esm',
      packages: 'external',
      minify: false,
    });
    const out = '.cache/action/out';
    rmSync(out, { recursive: true, force: true });
    const flags = ['--minify', '--quiet', '--no-cache', '--license', 'licenses.txt'];
    runTool('@vercel/ncc/dist/ncc/cli.js', ['build', '.cache/action/in/main.js', '--out', out, ...flags]);
    const files = readdirSync(out);
    for (const file of files) write(join('dist/action', file), readFileSync(join(out, file)));
    for (const file of readdirSync('dist/action')) if (!files.includes(file)) rmSync(join('dist/action', file));
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets);
for (const name of wanted) {
  const target = targets[name];
  if (!target) throw new Error(`Unknown target ${name}. Choose from: ${Object.keys(targets).join(', ')}.`);
  await target();
}
