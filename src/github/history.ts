import semver from 'semver';
import type { Model } from '../model/index.ts';
import { type Diff, diffModels } from '../report/diff.ts';
import type { GitHub } from './client.ts';
import { downloadModel, hasAsset, latestStable, listReleases, type Release } from './releases.ts';

/** What has been released, and what has changed since. */
export interface History {
  releases: Release[];
  stable: Release | undefined;
  /** The stable release that the model is compared with. */
  baseline: Release | undefined;
  /** Undefined when there are stable releases, and none to compare with. */
  diff: Diff | undefined;
}

/** A latest release without a model is stood in for by an earlier one, if no breaking change may lie between them. */
export async function readHistory(github: GitHub, name: string, model: Model): Promise<History> {
  const releases = await listReleases(github);
  const stable = latestStable(releases);
  const baseline = latestStable(
    releases.filter(
      (release) =>
        stable && hasAsset(release, name, 'model') && semver.satisfies(stable.version, `^${release.version}`),
    ),
  );
  const shipped = await downloadModel(github, baseline, name);
  return { releases, stable, baseline, diff: stable && !shipped ? undefined : diffModels(shipped, model) };
}
