import semver from 'semver';
import { UserError } from '../errors.ts';
import type { Model } from '../model/index.ts';
import type { BuiltRelease } from '../release/built.ts';
import { checkSuccessor, isPrerelease, nextAlpha, nextVersion } from '../release/version.ts';
import { diffModels } from '../report/diff.ts';
import { markdownChanges } from '../report/markdown.ts';
import type { GitHub } from './client.ts';
import { isAncestor } from './commits.ts';
import { type History, readHistory } from './history.ts';
import { publish, removeDrafts } from './publish.ts';
import { downloadModel, hasAsset, type Release } from './releases.ts';
import { commitOfTag, hasBranch, tagsStartingWith } from './tags.ts';

const MAX_NOTES_BYTES = 120_000;
/** How often an alpha takes the next number when other runs keep taking its own. */
const MAX_ROUNDS = 4;

export interface Departure {
  name: string;
  model: Model;
  commit: string;
  runId: string;
  /** A version, or the next alpha: of `base` if that is given. `onlyIfChanged` skips one that would equal the last release. */
  wanted: { version: string } | { base: string | undefined; onlyIfChanged: boolean };
  allowBreaking: boolean;
  /** Called once everything that could be refused has passed. */
  build(version: string): Promise<BuiltRelease>;
  warn(message: string): void;
}

export type Arrival =
  | { status: 'published'; release: Release; built: BuiltRelease }
  | { status: 'already published'; release: Release }
  | { status: 'superseded'; release: Release }
  | { status: 'no change' };

/** Chooses the version, refuses what must be refused, builds and publishes. */
export async function release(github: GitHub, departure: Departure): Promise<Arrival> {
  const { name, model, commit, runId, wanted } = departure;
  for (let round = 0; round < MAX_ROUNDS; round += 1) {
    const history = await readHistory(github, name, model);
    const version =
      'version' in wanted
        ? await checkedVersion(github, departure, wanted.version, history)
        : await alphaVersion(github, departure, wanted, history);
    if (typeof version !== 'string') {
      if (version.status === 'already published') await removeDrafts(github, version.release.version);
      return version;
    }
    if (!history.diff)
      departure.warn(
        `v${history.stable?.version} carries no model of the provider ${name}, so changes since then could not be checked.`,
      );
    const built = await departure.build(version);
    const result = await publish(github, { built, commit, runId, notes: notesOf(name, model, history) });
    if (result.won) return { status: 'published', release: result.release, built };
  }
  throw new UserError('Other runs kept publishing the version that this one had built. Run the job again.');
}

async function checkedVersion(
  github: GitHub,
  { name, commit, allowBreaking }: Departure,
  version: string,
  { releases, stable, diff }: History,
): Promise<string | Arrival> {
  const tag = `v${version}`;
  const existing = releases.find((candidate) => !candidate.draft && candidate.version === version);
  const tagged = await commitOfTag(github, tag);
  const isThisCommit = (tagged ?? commit) === commit;
  if (existing && isThisCommit) {
    if (hasAsset(existing, name, 'signature')) return { status: 'already published', release: existing };
    throw new UserError(
      `The release ${tag} was published without the provider's files, and registries have already looked at it. Release the next version by pushing its tag. Or, unless releases are immutable, delete that release, keep the tag, and run the job again.`,
    );
  }
  checkSuccessor(version, stable?.version, diff, allowBreaking);
  if (!isThisCommit)
    throw new UserError(
      `The tag ${tag} is on another commit, ${tagged?.slice(0, 7)}. Release that commit, or choose another version.`,
    );
  if (await hasBranch(github, tag))
    throw new UserError(
      `There is a branch named ${tag}, and the registry cannot tell it from the tag. Rename or delete the branch.`,
    );
  return version;
}

async function alphaVersion(
  github: GitHub,
  { name, model, commit }: Departure,
  wanted: { base: string | undefined; onlyIfChanged: boolean },
  { releases, stable, diff }: History,
): Promise<string | Arrival> {
  const published = releases.filter((candidate) => !candidate.draft && hasAsset(candidate, name, 'model'));
  const isAsIn = async (earlier: Release): Promise<boolean> =>
    diffModels(await downloadModel(github, earlier, name), model).bump === 'none';
  const isWanted = (version: string): boolean =>
    isPrerelease(version) && (wanted.base === undefined || version.startsWith(`${wanted.base}-`));
  const done = published.findLast(
    ({ target, version }) => target === commit && (wanted.onlyIfChanged || isWanted(version)),
  );
  // A spec that is a URL may have changed under the same commit.
  if (done && (wanted.onlyIfChanged || (await isAsIn(done)))) return { status: 'already published', release: done };
  if (wanted.onlyIfChanged) {
    const newest = published.findLast(({ version }) => !stable || semver.gt(version, stable.version));
    if (newest ? await isAsIn(newest) : diff?.bump === 'none') return { status: 'no change' };
    const last = newest ?? stable;
    const lastCommit = last && (await commitOfTag(github, `v${last.version}`));
    if (last && lastCommit && (await isAncestor(github, commit, lastCommit)))
      return { status: 'superseded', release: last };
  }
  const base = wanted.base ?? nextVersion(stable?.version, diff?.bump ?? 'minor');
  checkSuccessor(base, stable?.version, diff, true);
  const tags = await tagsStartingWith(github, `v${base}-alpha.`);
  return nextAlpha(base, [
    ...releases.filter(({ draft }) => !draft).map(({ version }) => version),
    ...tags.map((tag) => tag.slice(1)),
  ]);
}

function notesOf(name: string, model: Model, { stable, baseline, diff }: History): string {
  const opening = !stable
    ? 'The first release.'
    : !diff
      ? `v${stable.version} carries no model, so this lists all that the provider has.`
      : diff.bump === 'none'
        ? `Nothing has changed for Terraform users since v${baseline?.version}.`
        : `Changes since v${baseline?.version}.`;
  return markdownChanges(opening, diff ?? diffModels(undefined, model), name, MAX_NOTES_BYTES);
}
