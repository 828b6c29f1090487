// esbuild as WebAssembly, in this process. That build has no file system, so it sees only what a plugin hands it.
import { setFlagsFromString } from 'node:v8';
import { gunzipSync } from 'node:zlib';
import * as esbuild from 'esbuild-wasm/esm/browser.js';
import { readPackageFile } from '../../package-files.ts';

export const ESBUILD_FILE = 'dist/esbuild.wasm.gz';

/** Node has it, and Node's types do not. */
declare const WebAssembly: { compile(bytes: Uint8Array): Promise<object> };

let compiled: Promise<object> | undefined;
let last: Promise<unknown> = Promise.resolve();

function compile(): Promise<object> {
  // Otherwise V8 spends three times the build's own time on optimising it, and the process waits for that to end.
  setFlagsFromString('--wasm-tiering-budget=2000000000');
  return WebAssembly.compile(gunzipSync(readPackageFile(ESBUILD_FILE)));
}

async function buildAlone(options: esbuild.BuildOptions): Promise<esbuild.BuildResult> {
  compiled ??= compile();
  const wasmModule = await compiled;
  // It finds the globals under a browser's name for them.
  const isNamed = 'self' in globalThis;
  if (!isNamed) Object.assign(globalThis, { self: globalThis });
  try {
    await esbuild.initialize({ wasmModule, worker: false });
    return await esbuild.build(options);
  } finally {
    // Its timers would keep the process alive.
    await esbuild.stop();
    if (!isNamed) Reflect.deleteProperty(globalThis, 'self');
  }
}

/** Builds take turns, as there is one esbuild to start and stop. */
export function build(options: esbuild.BuildOptions): Promise<esbuild.BuildResult> {
  const own = last.then(() => buildAlone(options));
  last = own.catch(() => undefined);
  return own;
}
