import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { cacheFolder } from '../cache-folder.ts';
import { UserError } from '../errors.ts';
import { writeFile } from '../files.ts';
import { type Deflated, deflate } from './archive.ts';
import { hashFile, sha256 } from './checksum.ts';
import { fetchPackageFiles } from './npm.ts';
import { isWindows, LINUX_AMD64, type Platform } from './platforms.ts';

export interface Runtime {
  /** The untouched binary: any change would break its macOS signature. */
  node: Deflated;
  license: string;
}

/** What is cached beside a compressed binary. */
interface Label {
  size: number;
  crc: number;
  sha256: string;
  license: string;
}

export function runtimeCacheFolder(): string {
  return join(cacheFolder(process.env) ?? join(homedir(), '.cache/openapi-provider'), 'runtimes-1');
}

async function cached(file: string): Promise<Label | undefined> {
  try {
    const label = JSON.parse(readFileSync(`${file}.json`, 'utf8')) as Label;
    return (await hashFile(file)) === label.sha256 ? label : undefined;
  } catch {
    return undefined;
  }
}

/** A platform's Node, compressed. It is fetched and compressed only if the cache lacks it or holds a damaged copy. */
export async function ensureRuntime(platform: Platform, progress: (message: string) => void): Promise<Runtime> {
  const { runtime, name } = platform;
  const file = join(runtimeCacheFolder(), `${runtime.package}-${runtime.version}.deflate`);
  let label = await cached(file);
  if (!label) {
    progress(`Fetching Node ${runtime.version} for ${name}`);
    const binaryPath = isWindows(platform) ? 'bin/node.exe' : 'bin/node';
    const files = await fetchPackageFiles(runtime, [binaryPath, 'LICENSE']);
    const binary = files.get(binaryPath);
    if (!binary) throw new UserError(`${runtime.package}@${runtime.version} has no ${binaryPath}.`);
    progress(`Compressing it, once for all later builds`);
    const { size, crc, content } = deflate(binary);
    // The Windows package comes without Node's licence, which is the same text in all of them.
    const license = files.get('LICENSE')?.toString() ?? (await ensureRuntime(LINUX_AMD64, progress)).license;
    label = { size, crc, sha256: sha256(content), license };
    writeFile(file, content);
    writeFile(`${file}.json`, JSON.stringify(label));
  }
  return { node: { size: label.size, crc: label.crc, content: file }, license: label.license };
}
