import { analyseFrom } from '../compiler/analyse.ts';
import { InputError, UserError } from '../errors.ts';
import { readFileAt } from '../github/commits.ts';
import { type History, readHistory } from '../github/history.ts';
import type { Model } from '../model/index.ts';
import { checkSuccessor, nextVersion } from '../release/version.ts';
import { diffModels } from '../report/diff.ts';
import type { Outlook } from '../report/markdown.ts';
import { isWebUrl } from '../spec/reader.ts';
import { versionInTitle } from './intent.ts';
import { type Run, readingOptions } from './run-context.ts';

/** What a pull request changes, and the release that would carry it. */
export async function outlookOf(run: Run, model: Model, name: string): Promise<Outlook> {
  const history = await readHistory(run.github, name, model);
  const before = await modelAtBase(run);
  const diff = before ? diffModels(before, model) : (history.diff ?? diffModels(undefined, model));
  const stable = history.stable?.version;
  const [alone, next] = [diff, history.diff ?? diff].map(({ bump }) => nextVersion(stable, bump));
  return { diff, nextVersion: next, countsUnreleased: next !== alone, refusal: refusalOfTitle(run, history) };
}

/** Undefined when the base commit has no spec that can be read. */
async function modelAtBase(run: Run): Promise<Model | undefined> {
  const base = run.event.pullRequest?.base;
  if (!base || isWebUrl(run.settings.spec)) return undefined;
  try {
    return (await analyseFrom(readingOptions(run), (path) => readFileAt(run.github, base, path))).model;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** After the merge it would be too late to correct the title. */
function refusalOfTitle({ event, settings }: Run, { stable, diff }: History): string | undefined {
  try {
    const version = versionInTitle(event.pullRequest?.title);
    if (version !== undefined) checkSuccessor(version, stable?.version, diff, settings.allowBreaking);
    return undefined;
  } catch (error) {
    if (error instanceof UserError) return `The release in the title would be refused. ${error.message}`;
    throw error;
  }
}
