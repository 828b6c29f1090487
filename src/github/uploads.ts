import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../errors.ts';
import type { BuiltRelease } from '../release/built.ts';
import { type GitHub, unless } from './client.ts';
import type { Release } from './releases.ts';

const PARALLEL_UPLOADS = 3;
const MEDIA_TYPES: Record<string, string> = { zip: 'application/zip', json: 'application/json' };

interface Asset {
  id: number;
  name: string;
  state: string;
  size: number;
  digest?: string | null;
}

function listAssets({ api, repo }: GitHub, { id }: Release): Promise<Asset[]> {
  return api.paginate(api.repos.listReleaseAssets, { ...repo, release_id: id, per_page: 100 });
}

function isWhole(asset: Asset | undefined, { folder, checksums }: BuiltRelease): boolean {
  if (asset?.state !== 'uploaded') return false;
  const hash = checksums.get(asset.name);
  // Two signatures of the same checksums may differ in length, and either will do.
  return (
    asset.name.endsWith('.sig') ||
    (asset.size === statSync(join(folder, asset.name)).size &&
      (!hash || !asset.digest || asset.digest === `sha256:${hash}`))
  );
}

/** Gives a draft every asset that it lacks, and checks that it then has them all. */
export async function uploadAssets(github: GitHub, draft: Release, built: BuiltRelease): Promise<void> {
  const { api, repo } = github;
  const upload = (name: string): Promise<void> =>
    github.attempt({ action: `upload ${name}`, permission: 'contents: write' }, async (isRetry) => {
      const present =
        isRetry || draft.assets.length > 0
          ? (await listAssets(github, draft)).find((asset) => asset.name === name)
          : undefined;
      if (isWhole(present, built)) return;
      // A failed upload can leave a stump that holds the name.
      if (present) await unless([404], api.repos.deleteReleaseAsset({ ...repo, asset_id: present.id }));
      const data = await readFile(join(built.folder, name));
      const headers = {
        'content-type': MEDIA_TYPES[name.split('.').at(-1) ?? ''] ?? 'application/octet-stream',
        'content-length': data.length,
      };
      await api.request({ method: 'POST', url: draft.uploadUrl, name, headers, data });
      github.log(`Uploaded ${name}`);
    });
  const waiting = [...built.files];
  const work = async (): Promise<void> => {
    for (let name = waiting.shift(); name !== undefined; name = waiting.shift()) await upload(name);
  };
  // All are awaited, so that none is still under way when a failure is acted on.
  const results = await Promise.allSettled(Array.from({ length: PARALLEL_UPLOADS }, work));
  for (const result of results) if (result.status === 'rejected') throw result.reason;

  const assets = await github.attempt({ action: 'check the uploads', permission: 'contents: read' }, () =>
    listAssets(github, draft),
  );
  const missing = built.files.filter(
    (name) =>
      !isWhole(
        assets.find((asset) => asset.name === name),
        built,
      ),
  );
  if (missing.length > 0)
    throw new UserError(
      `GitHub does not hold ${missing.join(', ')} as uploaded, so the release stays a draft. Run the job again.`,
    );
}
