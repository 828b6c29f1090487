import { isFeatureAvailable, restoreCache, saveCache } from '@actions/cache';
import { info } from '@actions/core';
import { messageOf } from '../errors.ts';
import { sha256 } from '../release/checksum.ts';
import type { Platform } from '../release/platforms.ts';
import { runtimeCacheFolder } from '../release/runtime.ts';

/** Keeps the compressed runtimes between runs. The cache only saves time, so its failures fail nothing. */
export async function withRuntimeCache<T>(platforms: Platform[], build: () => Promise<T>): Promise<T> {
  if (!isFeatureAvailable()) return build();
  const paths = [runtimeCacheFolder()];
  const key = `openapi-provider-runtimes-${sha256(platforms.map(({ runtime }) => runtime.integrity).join()).slice(0, 16)}`;
  const shrug = (error: unknown): undefined => void info(`The runtime cache is not available: ${messageOf(error)}`);
  const hit = await restoreCache(paths, key).catch(shrug);
  const result = await build();
  if (hit === undefined) await saveCache(paths, key).catch(shrug);
  return result;
}
