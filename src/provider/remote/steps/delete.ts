import type { MainCall } from '../../../model/index.ts';
import { isHtml, messageIn } from '../../api/reply.ts';
import { nameOf } from '../../api/url.ts';
import { expectNoFailure, saysFailed } from '../../api/verdict.ts';
import { Failure } from '../../diagnostic.ts';
import { acceptedOf } from '../accepted.ts';
import { objectContent } from '../reading/answer.ts';
import { saysGone } from '../reading/gone.ts';
import type { Run } from '../run.ts';
import { awaitOutcome } from '../run.ts';

export async function sendDelete({ waits }: MainCall, run: Run): Promise<void> {
  const { remote } = run;
  const { session, address, lookup } = remote;
  const operation = remote.subject.resource.operations.delete;
  if (!operation) return;
  const reply = await session.send(operation, address, { repeatable: true });
  if (await saysGone(session, lookup, address, reply)) return;
  const content = { ...objectContent(lookup, operation, reply.json), isDelete: true };
  // Some APIs answer a second delete with an error of another kind.
  const isRefused =
    reply.status >= 400 ? reply.status !== 401 && reply.status !== 403 : saysFailed(operation, reply.json, content);
  if (isRefused && (await remote.fetch().catch(() => true)) === undefined) return;
  expectNoFailure(operation, session.expectSuccess(operation, reply), content);
  // A page may be that of a proxy or a login, which the call never got past.
  if (isHtml(reply) && reply.status !== 202 && (await remote.fetch()) !== undefined)
    throw new Failure(
      `${nameOf(operation)} did not delete the object`,
      `It answered ${reply.status}, and the object still reads. ${messageIn(reply)}`,
    );

  await awaitOutcome(run, acceptedOf(remote, operation, reply, waits));
}
