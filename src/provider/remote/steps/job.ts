import type { JobWait } from '../../../model/index.ts';
import { JOB_ID } from '../../../model/index.ts';
import { warning } from '../../diagnostic.ts';
import { isScalar } from '../../values/value.ts';
import { learnIdFromJob } from '../ids/guesses.ts';
import { followJob, JobFailure } from '../jobs/following.ts';
import type { Run } from '../run.ts';

export async function awaitJobs(step: JobWait, run: Run): Promise<void> {
  const { remote, accepted } = run;
  if (!accepted) return;
  const { operation, reply, jobs } = accepted;
  const newcomer =
    operation === remote.subject.resource.operations.create && !isScalar(remote.address.id) ? run.newcomer : undefined;
  try {
    for (const job of jobs) {
      const url = job.url ?? (step.read && remote.session.urlOf(step.read, { ...remote.address, [JOB_ID]: job.id }));
      if (url === undefined) continue;
      if (newcomer) newcomer.jobUrl = url;
      const { doubt } = await (newcomer
        ? learnIdFromJob(remote, step, url, newcomer, reply)
        : followJob(remote, step, operation, url, reply));
      if (doubt) run.warnings.push(warning(doubt.summary, doubt.message));
    }
  } catch (thrown) {
    if (thrown instanceof JobFailure) remote.nextId = undefined;
    throw thrown;
  }
  remote.session.deadline.awaited = undefined;
  remote.address.id = remote.nextId ?? remote.address.id;
  remote.nextId = undefined;
}
