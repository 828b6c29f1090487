import { InputError } from '../errors.ts';
import { alphaNumber, isPrerelease } from '../release/version.ts';
import type { GitHub } from './client.ts';
import { deleteRelease, listReleases } from './releases.ts';
import { deleteTag, tagsStartingWith } from './tags.ts';

/** Removes the alphas of `X.Y.Z`, or the one alpha `X.Y.Z-alpha.N`, with their tags. Returns the tags. */
export async function deleteAlphas(github: GitHub, version: string): Promise<string[]> {
  const base = version.replace(/-alpha\.\d+$/, '');
  if (isPrerelease(base))
    throw new InputError(`v${version} is no alpha. Give X.Y.Z for all its alphas, or X.Y.Z-alpha.N for one.`);
  const isMeant = (candidate: string): boolean =>
    alphaNumber(candidate, base) !== undefined && (base === version || candidate === version);
  const releases = (await listReleases(github)).filter((release) => isMeant(release.version));
  // Someone who took the pre-release mark off an alpha has made it a release that people rely on.
  const promoted = releases
    .filter(({ draft, prerelease }) => !draft && !prerelease)
    .map((release) => `v${release.version}`);
  for (const tag of promoted) github.log(`${tag} is not marked as a pre-release, so it stays.`);
  const doomed = releases.filter((release) => !promoted.includes(`v${release.version}`));
  for (const release of doomed) await deleteRelease(github, release);
  const tags = (await tagsStartingWith(github, `v${base}-alpha.`)).filter(
    (tag) => isMeant(tag.slice(1)) && !promoted.includes(tag),
  );
  for (const tag of tags) await deleteTag(github, tag);
  return [...new Set([...doomed.map((release) => `v${release.version}`), ...tags])];
}
