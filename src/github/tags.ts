import { type GitHub, unless } from './client.ts';

export function tagsStartingWith(github: GitHub, prefix: string): Promise<string[]> {
  return github.attempt({ action: 'list tags', permission: 'contents: read' }, async () => {
    const response = await unless([404], github.api.git.listMatchingRefs({ ...github.repo, ref: `tags/${prefix}` }));
    return (response?.data ?? []).map(({ ref }) => ref.replace('refs/tags/', ''));
  });
}

/** Undefined when there is no such tag. */
export function commitOfTag(github: GitHub, tag: string): Promise<string | undefined> {
  const { api, repo } = github;
  return github.attempt({ action: `look up the tag ${tag}`, permission: 'contents: read' }, async () => {
    let target = (await unless([404], api.git.getRef({ ...repo, ref: `tags/${tag}` })))?.data.object;
    while (target?.type === 'tag') target = (await api.git.getTag({ ...repo, tag_sha: target.sha })).data.object;
    return target?.sha;
  });
}

export function hasBranch(github: GitHub, branch: string): Promise<boolean> {
  return github.attempt({ action: `look for a branch ${branch}`, permission: 'contents: read' }, async () => {
    return (await unless([404], github.api.git.getRef({ ...github.repo, ref: `heads/${branch}` }))) !== undefined;
  });
}

export async function deleteTag(github: GitHub, tag: string): Promise<void> {
  await github.attempt({ action: `delete the tag ${tag}`, permission: 'contents: write' }, async () => {
    try {
      await github.api.git.deleteRef({ ...github.repo, ref: `tags/${tag}` });
    } catch (error) {
      // GitHub answers 422 both for a tag that is gone and for one that a rule protects.
      if ((await commitOfTag(github, tag)) !== undefined) throw error;
    }
  });
}
