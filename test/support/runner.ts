import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import yaml from 'js-yaml';
import { PLATFORM } from '../../scripts/terraform.ts';
import { packagePath } from '../../src/package-files.ts';
import { TOKEN } from './github.ts';
import { run } from './process.ts';
import { scratch } from './scratch.ts';

const action = yaml.load(readFileSync(packagePath('action.yml'), 'utf8'));
let runs = 0;

export const sha = (label) => createHash('sha1').update(label).digest('hex');

export const push = (commit, payload = {}) => ({ name: 'push', ref: 'refs/heads/main', sha: sha(commit), payload });
export const tag = (name, commit = name) => ({ name: 'push', ref: `refs/tags/${name}`, sha: sha(commit), payload: {} });
export const dispatch = (commit) => ({ ...push(commit), name: 'workflow_dispatch' });
export const pullRequest = (base, details = {}, action = 'synchronize') => ({
  name: 'pull_request',
  ref: 'refs/pull/7/merge',
  sha: sha('merge'),
  payload: {
    action,
    pull_request: { number: 7, title: 'A change', base: { sha: sha(base), ref: 'main' }, ...details },
  },
});

/** Runs `dist/` as a runner does: the inputs of action.yml with their defaults, an event file, and files for its results. */
export async function runAction(
  hub,
  event,
  { files = {}, workspace = scratch(files), inputs = {}, env = {}, runId = ++runs } = {},
) {
  const temporary = scratch({
    'event.json': { repository: { default_branch: 'main' }, ...event.payload },
    output: '',
    summary: '',
  });
  const given = { platforms: PLATFORM, 'github-token': TOKEN, ...inputs };
  const unknown = Object.keys(given).find((name) => !action.inputs[name]);
  if (unknown) throw new Error(`action.yml has no input ${unknown}`);
  const variables = Object.entries(action.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    given[name] ?? input.default ?? '',
  ]);
  if (event.ref.startsWith('refs/tags/')) hub.refs.set(event.ref.slice(5), event.sha);
  const result = await run(process.execPath, [packagePath(action.runs.main)], {
    cwd: workspace,
    env: {
      ...Object.fromEntries(variables),
      GITHUB_ACTIONS: 'true',
      GITHUB_API_URL: hub.url,
      GITHUB_REPOSITORY: 'acme/terraform-provider-demo',
      GITHUB_WORKSPACE: workspace,
      GITHUB_EVENT_NAME: event.name,
      GITHUB_EVENT_PATH: join(temporary, 'event.json'),
      GITHUB_REF: event.ref,
      GITHUB_SHA: event.sha,
      GITHUB_RUN_ID: String(runId),
      GITHUB_JOB: 'release',
      GITHUB_OUTPUT: join(temporary, 'output'),
      GITHUB_STEP_SUMMARY: join(temporary, 'summary'),
      RUNNER_TEMP: temporary,
      ...env,
    },
  });
  const read = (file) => readFileSync(join(temporary, file), 'utf8');
  const outputs = Object.fromEntries(
    [...read('output').matchAll(/^(.+)<<(.+)\r?\n([\s\S]*?)\r?\n\2/gm)].map(([, name, , value]) => [name, value]),
  );
  const undeclared = Object.keys(outputs).find((name) => !action.outputs[name]);
  if (undeclared) throw new Error(`action.yml has no output ${undeclared}`);
  const lines = result.stdout.split(/\r?\n/);
  const commands = (name) => lines.filter((line) => line.startsWith(`::${name}`));
  return {
    ...result,
    outputs,
    summary: read('summary'),
    lines,
    errors: commands('error'),
    warnings: commands('warning'),
  };
}

export const SIGNING = { 'gpg-private-key': process.env.TEST_KEY, passphrase: process.env.TEST_PASSPHRASE };
