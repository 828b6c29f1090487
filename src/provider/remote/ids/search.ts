import type { MainCall, Operation, Resource } from '../../../model/index.ts';
import { ApiFailure } from '../../api/reply.ts';
import { Failure } from '../../diagnostic.ts';
import { asWritten } from '../../values/read-from.ts';
import type { Value } from '../../values/value.ts';
import { idIn } from '../reading/answer.ts';
import { listedObjects } from '../reading/listed.ts';
import type { RemoteObject } from '../remote-object.ts';
import { isLookalike } from './recognise.ts';

/** The list in which a new object of a resource can be looked for. */
export function searchOf({ steps }: Resource): Operation | undefined {
  return steps.create.find((step): step is MainCall => step.kind === 'create')?.search;
}

/** The ids of the objects in `list` that look like the one that `sent` creates: by name, or `inAll` that it has. */
export async function lookalikesOf(
  { session, address, lookup }: RemoteObject,
  list: Operation,
  sent: Value | undefined,
  inAll = false,
): Promise<string[]> {
  const values = { ...address, id: undefined };
  const first = session.expectSuccess(list, await session.send(list, values, { repeatable: true }));
  const items = await listedObjects(session, lookup, list, values, first);
  const alike = items.filter((item) => isLookalike(asWritten(lookup.type, item), sent, inAll));
  return [...new Set(alike.flatMap((item) => idIn(item, lookup.identifier?.path ?? ['id']) ?? []))];
}

/** As `lookalikesOf`, before the create. Undefined if the list can never be read, since the answer may yet tell the id. */
export async function lookalikesBefore(
  remote: RemoteObject,
  list: Operation,
  sent: Value | undefined,
): Promise<string[] | undefined> {
  try {
    return await lookalikesOf(remote, list, sent);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    const status = thrown instanceof ApiFailure ? (thrown.reply?.status ?? 503) : 400;
    if ((status < 500 && status !== 429) || status === 501) return undefined;
    throw new Failure(
      thrown.summary,
      `${thrown.message}\n\nThe list was needed to tell the new object from others, so nothing was created.`,
    );
  }
}
