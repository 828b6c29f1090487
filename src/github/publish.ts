import { UserError } from '../errors.ts';
import type { BuiltRelease } from '../release/built.ts';
import { formatChecksums, sha256 } from '../release/checksum.ts';
import { isPrerelease } from '../release/version.ts';
import type { GitHub } from './client.ts';
import { deleteRelease, listReleases, type Release, releaseOf } from './releases.ts';
import { uploadAssets } from './uploads.ts';

const DRAFT_MARK = '<!-- openapi-provider-action draft ';

export interface Publication {
  built: BuiltRelease;
  commit: string;
  notes: string;
  /** The same for a job and its reruns, which never overlap, and different for any other. */
  runId: string;
}

/**
 * Uploads to a draft and then publishes it, so that an outsider sees all of a release or none.
 * Each run has a draft of its own, and GitHub lets only one of them take the tag. `won` is false for the others.
 */
export async function publish(
  github: GitHub,
  { built, commit, notes, runId }: Publication,
): Promise<{ release: Release; won: boolean }> {
  const { api, repo } = github;
  const { version } = built;
  const tag = `v${version}`;
  const mark = `${DRAFT_MARK}${sha256([runId, commit, built.keyId, formatChecksums(built.checksums)].join())} -->`;
  const ofVersion = async (): Promise<Release[]> =>
    (await listReleases(github)).filter((release) => release.version === version);
  let draft: Release | undefined;
  let published: Release;
  try {
    draft = await github.attempt({ action: `draft the release ${tag}`, permission: 'contents: write' }, async () => {
      const own = (await ofVersion()).find((release) => release.draft && release.body.includes(mark));
      const settings = {
        tag_name: tag,
        target_commitish: commit,
        name: tag,
        body: mark,
        draft: true,
        prerelease: isPrerelease(version),
      };
      return own ?? releaseOf((await api.repos.createRelease({ ...repo, ...settings })).data);
    });
    await uploadAssets(github, draft, built);
    const settings = { release_id: draft.id, tag_name: tag, body: notes, draft: false };
    published = await github.attempt(
      { action: `publish the release ${tag}`, permission: 'contents: write' },
      async () => releaseOf((await api.repos.updateRelease({ ...repo, ...settings })).data),
    );
  } catch (error) {
    // The failure may only be that another run got there first, or that the answer to publishing was lost.
    const winner =
      error instanceof UserError ? (await ofVersion().catch(() => [])).find((release) => !release.draft) : undefined;
    if (!winner) throw error;
    published = winner;
  }
  await removeDrafts(github, version);
  return { release: published, won: published.id === draft?.id };
}

/** Our drafts of a version that is published. They are only clutter, so a failure here fails nothing. */
export async function removeDrafts(github: GitHub, version: string): Promise<void> {
  try {
    const leftovers = (await listReleases(github)).filter(
      (release) => release.draft && release.version === version && release.body.includes(DRAFT_MARK),
    );
    for (const leftover of leftovers) await deleteRelease(github, leftover);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    github.log(`A draft of v${version} may be left. ${error.message}`);
  }
}
