import type { Operation, Wait } from '../../model/index.ts';
import { taskUrlOf } from '../api/job.ts';
import type { Reply } from '../api/reply.ts';
import { isScalar } from '../values/value.ts';
import type { RemoteObject } from './remote-object.ts';
import type { Accepted } from './run.ts';
import { isPolled } from './status.ts';

/** What the answer to a call leaves to wait for. */
export function acceptedOf(remote: RemoteObject, operation: Operation, reply: Reply, waits: Wait[]): Accepted {
  const isFollowed = !(isPolled(waits, reply) && isScalar(remote.address.id));
  return { operation, reply, waits, jobUrl: isFollowed ? taskUrlOf(reply, remote.lookup.read) : undefined };
}
