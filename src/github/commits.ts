import { type GitHub, unless } from './client.ts';

/** A file as it is at a commit, or undefined when it is not there. */
export function readFileAt(github: GitHub, commit: string, path: string): Promise<Buffer | undefined> {
  return github.attempt({ action: `read ${path} at the base commit`, permission: 'contents: read' }, async () => {
    const request = {
      ...github.repo,
      path,
      ref: commit,
      mediaType: { format: 'raw' },
      request: { parseSuccessResponseBody: false },
    };
    const response = await unless([404], github.api.repos.getContent(request));
    return response && bytesOf(response.data);
  });
}

/** The body of a response that Octokit was asked not to parse, which its types do not know. */
export async function bytesOf(stream: unknown): Promise<Buffer> {
  try {
    return Buffer.from(await new Response(stream as ReadableStream).arrayBuffer());
  } catch (error) {
    // A download that breaks off is as worth another try as one that never started.
    throw Object.assign(new Error('the download broke off', { cause: error }), { status: 500 });
  }
}

/** The title of the pull request that this commit merged. Undefined when there is none, or the token may not look. */
export function mergedTitle(github: GitHub, commit: string): Promise<string | undefined> {
  return github.attempt(
    { action: 'find the pull request of this commit', permission: 'pull-requests: read' },
    async () => {
      const response = await unless(
        [404, 422],
        github.api.repos.listPullRequestsAssociatedWithCommit({ ...github.repo, commit_sha: commit }),
      );
      return response?.data.find((pull) => pull.merged_at && pull.merge_commit_sha === commit)?.title;
    },
  );
}

/** Whether `later` has `commit` in its history, and more. */
export function isAncestor(github: GitHub, commit: string, later: string): Promise<boolean> {
  return github.attempt(
    { action: 'compare this commit with the last release', permission: 'contents: read' },
    async () => {
      const request = { ...github.repo, basehead: `${later}...${commit}`, per_page: 1 };
      return (await unless([404], github.api.repos.compareCommitsWithBasehead(request)))?.data.status === 'behind';
    },
  );
}
