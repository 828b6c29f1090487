import { type Diagnostic, Failure, warning } from '../diagnostic.ts';
import { deleteWithHook } from '../hooks/delete.ts';
import type { RemoteObject } from '../remote/remote-object.ts';
import type { Run } from '../remote/run.ts';
import { newRun } from '../remote/runner.ts';

/** Returns when the object is gone, whoever deleted it. Otherwise it throws. */
export async function destroy(remote: RemoteObject): Promise<Diagnostic[]> {
  const hook = remote.subject.hooks.delete;
  const run = newRun(remote);
  await (hook ? deleteWithHook(hook, run, () => takeSteps(run)) : takeSteps(run));
  return run.warnings;
}

async function takeSteps(run: Run): Promise<void> {
  const { remote, warnings } = run;
  const { operations, steps, identifier, name } = remote.subject.resource;
  if (operations.delete) return run.take(steps.delete);
  if (!identifier)
    warnings.push(
      warning(
        'The object stays as it is',
        `The API cannot delete ${name}, so it was only removed from Terraform's state.`,
      ),
    );
  else if ((await remote.fetch()) !== undefined)
    throw new Failure(
      'The API cannot delete this object',
      `${name} has no delete operation, so the object stays. To make Terraform forget it, run "terraform state rm" with its address, or use a "removed" block with destroy = false.`,
    );
}
