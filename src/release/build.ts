import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Analysis } from '../compiler/analysis.ts';
import { writeFile } from '../files.ts';
import { deflate, type Entry, writeZip } from './archive.ts';
import { formatChecksums, sha256 } from './checksum.ts';
import { commonFiles, launcher, nodePath, type PackagedFile } from './contents.ts';
import { assetNames, type Identity } from './identity.ts';
import { isWindows, type Platform } from './platforms.ts';
import { ensureRuntime, type Runtime } from './runtime.ts';
import type { SigningKey } from './sign.ts';

export const PROTOCOLS = ['6.0'];

export interface BuildRequest extends Identity {
  analysis: Analysis;
  platforms: Platform[];
  folder: string;
  /** Without one, the build is unsigned. */
  key: SigningKey | undefined;
  progress: (message: string) => void;
}

/** Writes a release's assets, and returns their paths. */
export async function buildRelease(request: BuildRequest): Promise<string[]> {
  const { analysis, platforms, folder, key, progress } = request;
  const names = assetNames(request);
  const written: string[] = [];
  const write = (name: string, data: Uint8Array | string): void => {
    writeFile(join(folder, name), data);
    written.push(name);
  };

  const manifest = `${JSON.stringify({ version: 1, metadata: { protocol_versions: PROTOCOLS } }, null, 2)}\n`;
  write(names.manifest, manifest);
  // One at a time: a runtime that is not cached yet is held in memory while it is compressed.
  const runtimes: [Platform, Runtime][] = [];
  for (const platform of platforms) runtimes.push([platform, await ensureRuntime(platform, progress)]);

  const common = (await commonFiles(analysis, request)).map(entryOf);
  const zips = await Promise.all(runtimes.map(([platform, runtime]) => archive(request, platform, runtime, common)));
  written.push(...zips.map(([name]) => name));

  const checksums = formatChecksums(new Map([...zips, [names.manifest, sha256(manifest)]]));
  write(names.checksums, checksums);
  write(names.model, JSON.stringify(analysis.model));
  if (key) {
    write(names.signature, await key.sign(Buffer.from(checksums)));
    write(names.publicKey, key.publicKey);
  } else {
    // Left by an earlier build, they would vouch for other files.
    for (const stale of [names.signature, names.publicKey]) rmSync(join(folder, stale), { force: true });
  }
  return written.sort().map((name) => join(folder, name));
}

function entryOf({ path, data, executable }: PackagedFile): Entry {
  return { path, executable, ...deflate(data) };
}

async function archive(
  request: BuildRequest,
  platform: Platform,
  runtime: Runtime,
  common: Entry[],
): Promise<[name: string, sha256: string]> {
  const name = `${assetNames(request).prefix}${platform.name}.zip`;
  const forWindows = isWindows(platform);
  const hash = await writeZip(join(request.folder, name), [
    entryOf(launcher(`${request.name}_v${request.version}`, forWindows)),
    ...common,
    entryOf({ path: 'runtime/LICENSE.node', data: Buffer.from(runtime.license) }),
    { path: nodePath(forWindows), executable: true, ...runtime.node },
  ]);
  request.progress(`Packed ${name}`);
  return [name, hash];
}
