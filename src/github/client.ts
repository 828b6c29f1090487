import { setTimeout as sleep } from 'node:timers/promises';
import { Octokit } from '@octokit/rest';
import { messageOf, UserError } from '../errors.ts';

const ATTEMPTS = 5;
const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 15 * 60_000;
/** What GitHub asks for after a secondary rate limit that names no time. */
const RATE_LIMIT_WAIT_MS = 60_000;

export interface Connection {
  token: string;
  apiUrl: string;
  /** `owner/name`. */
  repository: string;
  log: (message: string) => void;
}

export interface Purpose {
  /** Completes "Could not …". */
  action: string;
  permission: 'contents: read' | 'contents: write' | 'pull-requests: read' | 'pull-requests: write';
}

export class GitHubError extends UserError {
  readonly status: number | undefined;

  constructor(message: string, status: number | undefined) {
    super(message);
    this.status = status;
  }
}

interface Failed {
  status?: number;
  response?: { headers: Record<string, string | number | undefined> };
}

export function statusOf(error: unknown): number | undefined {
  return (error as Failed | undefined)?.status;
}

/** How long to wait before trying again, or undefined when that would not help. */
function waitAfter(error: unknown, attempt: number): number | undefined {
  const { status, response } = error as Failed;
  if (status === undefined || error instanceof UserError) return undefined;
  const headers = response?.headers ?? {};
  const isLimited =
    status === 429 ||
    (status === 403 && (headers['retry-after'] !== undefined || /rate limit/i.test(messageOf(error))));
  if (!isLimited && status < 500) return undefined;
  if (headers['retry-after'] !== undefined) return Number(headers['retry-after']) * 1000;
  if (isLimited && String(headers['x-ratelimit-remaining']) === '0')
    return Math.max(Number(headers['x-ratelimit-reset']) * 1000 - Date.now(), 0) + FIRST_WAIT_MS;
  return isLimited ? RATE_LIMIT_WAIT_MS : FIRST_WAIT_MS * 2 ** attempt;
}

function explain(error: unknown, { action, permission }: Purpose): string {
  const status = statusOf(error);
  const said = `Could not ${action}: ${(error as Failed).response ? `GitHub answered ${status}, ` : ''}${messageOf(
    error,
  )
    .replace(/ - https:\/\/docs\.github\.com\S*/, '')
    .slice(0, 300)}.`;
  if (status === 401) return `${said} The token is missing, wrong or expired.`;
  if ((status !== 403 && status !== 404) || /rate limit/i.test(said))
    return `${said} Run the job again: it finishes what this one began.`;
  const workflows =
    " The workflow's own token also cannot release a commit whose .github/workflows differs from the default branch's.";
  return `${said} The token needs the permission "${permission}"; add it under "permissions" in the workflow.${permission === 'contents: write' ? workflows : ''}`;
}

/** One repository on GitHub or GitHub Enterprise Server. */
export class GitHub {
  readonly api: Octokit;
  readonly repo: { owner: string; repo: string };
  readonly log: (message: string) => void;

  constructor({ token, apiUrl, repository, log }: Connection) {
    const [owner = '', repo = ''] = repository.split('/');
    const quiet = (): void => {};
    this.api = new Octokit({
      auth: token,
      baseUrl: apiUrl.replace(/\/$/, ''),
      userAgent: 'openapi-provider-action',
      log: { debug: quiet, info: quiet, warn: quiet, error: quiet },
    });
    this.repo = { owner, repo };
    this.log = log;
  }

  /**
   * Runs `step` again after GitHub's own failures and rate limits. A failed call may have taken effect, so a step that
   * must not happen twice looks first when `isRetry` is set.
   */
  async attempt<T>(purpose: Purpose, step: (isRetry: boolean) => Promise<T>): Promise<T> {
    for (let attempt = 0; ; attempt += 1) {
      try {
        return await step(attempt > 0);
      } catch (error) {
        if (error instanceof UserError || statusOf(error) === undefined) throw error;
        const wait = waitAfter(error, attempt);
        if (wait === undefined || !(wait <= LONGEST_WAIT_MS) || attempt + 1 >= ATTEMPTS)
          throw new GitHubError(explain(error, purpose), statusOf(error));
        this.log(
          `GitHub could not ${purpose.action} (${statusOf(error)}). Trying again in ${Math.ceil(wait / 1000)} s.`,
        );
        await sleep(wait);
      }
    }
  }
}

/** Undefined in place of a failure with one of these statuses. */
export function unless<T>(statuses: number[], call: Promise<T>): Promise<T | undefined> {
  return call.catch((error: unknown) => {
    if (statuses.includes(statusOf(error) ?? 0)) return undefined;
    throw error;
  });
}
