import { type Diagnostic, Failure, warning } from '../diagnostic.ts';
import type { RemoteObject } from '../remote/remote-object.ts';
import { newRun } from '../remote/runner.ts';

/** Returns when the object is gone, whoever deleted it. Otherwise it throws. */
export async function destroy(remote: RemoteObject): Promise<Diagnostic[]> {
  const { operations, steps, identifier, name } = remote.subject.resource;
  if (!operations.delete) {
    if (!identifier)
      return [
        warning(
          'The object stays as it is',
          `The API cannot delete ${name}, so it was only removed from Terraform's state.`,
        ),
      ];
    if ((await remote.fetch()) === undefined) return [];
    throw new Failure(
      'The API cannot delete this object',
      `${name} has no delete operation, so the object stays. To make Terraform forget it, run "terraform state rm" with its address, or use a "removed" block with destroy = false.`,
    );
  }
  const run = newRun(remote);
  await run.take(steps.delete);
  return run.warnings;
}
