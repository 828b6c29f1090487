import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import * as core from '@actions/core';
import { analyseFrom } from '../compiler/analyse.ts';
import type { AnalyseOptions, Analysis } from '../compiler/analysis.ts';
import { InputError, UserError } from '../errors.ts';
import { writeFile } from '../files.ts';
import type { GitHub } from '../github/client.ts';
import { MAX_COMMENT_BYTES, upsertComment } from '../github/comments.ts';
import { readFileAt } from '../github/commits.ts';
import { downloadModel, latestStable, listReleases } from '../github/releases.ts';
import type { Model } from '../model/index.ts';
import { nextVersion } from '../release/version.ts';
import { diffModels } from '../report/diff.ts';
import { markdownText, plainLine } from '../report/escape.ts';
import { headline } from '../report/format.ts';
import { type MarkdownRequest, markdownReport } from '../report/markdown.ts';
import { sarifReport } from '../report/sarif.ts';
import { isWebUrl } from '../spec/reader.ts';
import type { Event } from './event.ts';
import type { Settings } from './settings.ts';

/** GitHub shows ten of each level for a step, and lists some more. The summary has the rest. */
const MAX_ANNOTATIONS = 50;
/** A summary holds 1 MiB, and a release adds a line to it. */
const MAX_SUMMARY_BYTES = 1_000_000;

export interface Run {
  settings: Settings;
  event: Event;
  github: GitHub;
}

export function addToSummary(markdown: string): void {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (file) appendFileSync(file, `${markdown}\n`);
}

export function readingOptions({ settings, event }: Run): AnalyseOptions {
  return {
    spec: settings.spec,
    config: settings.config,
    confine: { root: event.workspace, urls: settings.allowedUrls },
  };
}

/** Tells the findings in every place that people look: annotations, SARIF, the summary and the pull request. */
export async function review(run: Run, analysis: Analysis, name: string): Promise<void> {
  const { settings, event } = run;
  for (const { severity, message, fix, rule, file, line } of analysis.findings.slice(0, MAX_ANNOTATIONS)) {
    (severity === 'error' ? core.error : core.warning)(plainLine(`${message} ${fix}`), {
      title: rule,
      ...(isWebUrl(file) ? {} : { file: plainLine(file), startLine: line }),
    });
  }
  core.info(headline(analysis));
  const sarifFile = settings.sarifFile ?? join(event.temporaryFolder, `${name}.sarif`);
  writeFile(sarifFile, sarifReport(analysis));
  core.setOutput('sarif-file', sarifFile);
  core.setOutput('resources', JSON.stringify(analysis.model.resources.map((resource) => resource.name)));

  const changes = event.pullRequest?.isOpen ? await orWarn(() => changesOf(run, analysis.model, name)) : undefined;
  addToSummary(markdownReport({ analysis, name, changes, maxBytes: MAX_SUMMARY_BYTES }));
  await comment(run, name, markdownReport({ analysis, name, changes, maxBytes: MAX_COMMENT_BYTES }));
}

/** Otherwise the comment on an earlier, sound commit would go on saying that all is well. */
export async function reviewUnreadable(run: Run, error: InputError, name: string): Promise<void> {
  const report = `## Terraform provider \`${name}\`\n\nThe spec cannot be read.\n\n${markdownText(error.message.slice(0, 2000))}\n`;
  addToSummary(report);
  await comment(run, name, report);
}

async function comment({ settings, event: { pullRequest }, github }: Run, name: string, report: string): Promise<void> {
  if (!settings.comment || !pullRequest?.isOpen) return;
  await orWarn(
    () => upsertComment(github, pullRequest.number, name, report),
    " A fork's token is always read-only. The report is in the job summary.",
  );
}

/** The check stands without GitHub's help. */
async function orWarn<T>(work: () => Promise<T>, advice = ''): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    core.warning(plainLine(error.message + advice));
    return undefined;
  }
}

/** Compared with the base commit; with the latest stable release when that commit has no spec that can be read. */
async function changesOf(run: Run, model: Model, name: string): Promise<MarkdownRequest['changes']> {
  const { github, event, settings } = run;
  const base = event.pullRequest?.base;
  const stable = latestStable(await listReleases(github));
  const atBase = async (commit: string): Promise<Model | undefined> => {
    try {
      return (await analyseFrom(readingOptions(run), (path) => readFileAt(github, commit, path))).model;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const before =
    (base && !isWebUrl(settings.spec) ? await atBase(base) : undefined) ?? (await downloadModel(github, stable, name));
  const diff = diffModels(before, model);
  return { diff, nextVersion: nextVersion(stable?.version, diff.bump) };
}
