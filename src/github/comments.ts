import { type GitHub, unless } from './client.ts';

/** GitHub takes 65,536 characters. The rest is room for the marker. */
export const MAX_COMMENT_BYTES = 65_000;

/**
 * Keeps exactly one comment per provider on a pull request. `inputs` is a digest by which it is found also when the name
 * has changed, or is in a config file that cannot be read.
 */
export async function upsertComment(
  github: GitHub,
  pullRequest: number,
  { name, inputs }: { name: string; inputs: string },
  report: string,
): Promise<void> {
  const { api, repo } = github;
  const markers = [`<!-- openapi-provider-action: ${name} -->`, `<!-- inputs: ${inputs} -->`];
  const body = [...markers, report].join('\n');
  const isMarked = (text = ''): boolean => {
    const lines = text.split(/\r?\n/, 2);
    return markers.some((marker, index) => lines[index]?.startsWith(marker));
  };
  await github.attempt({ action: 'comment on the pull request', permission: 'pull-requests: write' }, async () => {
    const all = await api.paginate(api.issues.listComments, { ...repo, issue_number: pullRequest, per_page: 100 });
    const marked = all.filter((comment) => isMarked(comment.body));
    // Anyone can write the marker. A person's comment is ours only if the token is that person's.
    const self = marked.some(({ user }) => user?.type === 'User')
      ? (await unless([401, 403, 404], api.users.getAuthenticated()))?.data.login
      : undefined;
    const [own, ...twins] = marked.filter(({ user }) => user?.type !== 'User' || user.login === self);
    if (!own) await api.issues.createComment({ ...repo, issue_number: pullRequest, body });
    else if (own.body !== body) await api.issues.updateComment({ ...repo, comment_id: own.id, body });
    for (const twin of twins) await unless([404], api.issues.deleteComment({ ...repo, comment_id: twin.id }));
  });
}
