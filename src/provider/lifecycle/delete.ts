import { isHtml, messageIn } from '../api/reply.ts';
import { pollDelay } from '../api/task.ts';
import { nameOf } from '../api/url.ts';
import { expectNoFailure, saysFailed } from '../api/verdict.ts';
import { type Diagnostic, Failure, warning } from '../diagnostic.ts';
import { objectContent } from '../remote/reading/answer.ts';
import { saysGone } from '../remote/reading/gone.ts';
import { isCompleted, pollingAfter, type RemoteObject } from '../remote/remote-object.ts';
import { isScalar, type Value, valueAt } from '../values/value.ts';

/** A 202 with no way to follow it may be a soft delete, which would be waited on for ever. */
const UNDECLARED_WAIT_MS = 60_000;

/** Returns when the object is gone, whoever deleted it. Otherwise it throws. */
export async function destroy(remote: RemoteObject): Promise<Diagnostic[]> {
  const { session, address, lookup } = remote;
  const { operations, identifier, name } = remote.subject.resource;
  const operation = operations.delete;
  if (!operation) {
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
  const reply = await session.send(operation, address, { repeatable: true });
  if (await saysGone(session, lookup, address, reply)) return [];
  const content = { ...objectContent(lookup, operation, reply.json), isDelete: true };
  // Some APIs answer a second delete with an error of another kind.
  const isRefused =
    reply.status >= 400 ? reply.status !== 401 && reply.status !== 403 : saysFailed(operation, reply.json, content);
  if (isRefused && (await remote.fetch().catch(() => true)) === undefined) return [];
  expectNoFailure(operation, session.expectSuccess(operation, reply), content);
  // A page may be that of a proxy or a login, which the call never got past.
  if (isHtml(reply) && reply.status !== 202 && (await remote.fetch()) !== undefined)
    throw new Failure(
      `${nameOf(operation)} did not delete the object`,
      `It answered ${reply.status}, and the object still reads. ${messageIn(reply)}`,
    );

  const polling = pollingAfter(operation, reply);
  if ((await remote.awaitTaskOf(operation, reply)) || (!polling && reply.status !== 202)) return [];
  const givesUpAt = polling ? Infinity : Date.now() + UNDECLARED_WAIT_MS;
  for (let attempt = 0; Date.now() < givesUpAt; attempt += 1) {
    const json: Value | undefined = await remote.fetch();
    if (json === undefined) return [];
    // Right after the call, the status may still be the one from before it.
    const hasStatus = polling?.status && polling.pending.length > 0 && isScalar(valueAt(json, polling.status));
    if (hasStatus && attempt >= 2) isCompleted(operation, polling, json);
    await session.deadline.sleep(pollDelay(attempt));
  }
  return [
    warning(
      'The object is still being deleted',
      `The API accepted the delete, and still returned the object after ${UNDECLARED_WAIT_MS / 1000} s.`,
    ),
  ];
}
