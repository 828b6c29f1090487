import type { JobWait } from '../../../model/index.ts';
import { awaitTask } from '../../api/job.ts';
import { learnIdFromTask } from '../ids/guesses.ts';
import type { Run } from '../run.ts';

export async function awaitJob(_step: JobWait, { remote, accepted, newcomer }: Run): Promise<void> {
  if (accepted?.jobUrl === undefined) return;
  const { operation, reply, jobUrl } = accepted;
  if (newcomer && operation === remote.subject.resource.operations.create)
    await learnIdFromTask(remote, jobUrl, newcomer.guesses, reply);
  else await awaitTask(remote.session, operation, remote.address, jobUrl, reply);
}
