import semver from 'semver';
import { UserError } from '../errors.ts';
import { type Model, openModel } from '../model/index.ts';
import { assetNames } from '../release/identity.ts';
import { isPrerelease } from '../release/version.ts';
import { type GitHub, unless } from './client.ts';
import { bytesOf } from './commits.ts';

export interface Release {
  id: number;
  /** Its tag without the `v`. */
  version: string;
  draft: boolean;
  /** As GitHub marks it. */
  prerelease: boolean;
  /** A commit, or a branch. */
  target: string;
  body: string;
  url: string;
  uploadUrl: string;
  assets: { id: number; name: string }[];
}

type Listed = Awaited<ReturnType<GitHub['api']['repos']['getRelease']>>['data'];

export function releaseOf(data: Listed): Release {
  const { id, draft, prerelease, assets } = data;
  return {
    id,
    draft,
    prerelease,
    assets,
    version: data.tag_name.slice(1),
    target: data.target_commitish,
    body: data.body ?? '',
    url: data.html_url,
    uploadUrl: data.upload_url,
  };
}

/** The releases whose tags are versions, oldest first. Drafts are among them, which a look-up by tag would miss. */
export async function listReleases(github: GitHub): Promise<Release[]> {
  const { api, repo } = github;
  const all = await github.attempt({ action: 'list releases', permission: 'contents: read' }, () =>
    api.paginate(api.repos.listReleases, { ...repo, per_page: 100 }),
  );
  return all
    .filter(({ tag_name: tag }) => tag.startsWith('v') && semver.valid(tag))
    .map(releaseOf)
    .sort((a, b) => a.id - b.id);
}

export function latestStable(releases: Release[]): Release | undefined {
  return releases
    .filter(({ draft, version }) => !draft && !isPrerelease(version))
    .sort((a, b) => semver.compare(a.version, b.version))
    .at(-1);
}

export function hasAsset({ assets, version }: Release, providerName: string, kind: 'model' | 'signature'): boolean {
  return assets.some(({ name }) => name === assetNames({ name: providerName, version })[kind]);
}

/** The model that a release shipped. Undefined for one that another tool made. */
export async function downloadModel(
  github: GitHub,
  release: Release | undefined,
  providerName: string,
): Promise<Model | undefined> {
  const name = release && assetNames({ name: providerName, version: release.version }).model;
  const asset = release?.assets.find((candidate) => candidate.name === name);
  if (!asset) return undefined;
  const bytes = await github.attempt({ action: `download ${name}`, permission: 'contents: read' }, async () => {
    const options = { headers: { accept: 'application/octet-stream' }, request: { parseSuccessResponseBody: false } };
    return bytesOf((await github.api.repos.getReleaseAsset({ ...github.repo, asset_id: asset.id, ...options })).data);
  });
  const model = openModel(parsed(bytes));
  if ('problem' in model) throw new UserError(`${name} ${model.problem}.`);
  return model;
}

function parsed(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

export async function deleteRelease(github: GitHub, { id, version }: Release): Promise<void> {
  await github.attempt({ action: `delete the release v${version}`, permission: 'contents: write' }, () =>
    unless([404], github.api.repos.deleteRelease({ ...github.repo, release_id: id })),
  );
}
