import type { Operation } from '../../model/index.ts';
import type { Fields, Value } from '../values/value.ts';
import type { Session } from './client.ts';
import { CutShort, Pager } from './paging.ts';
import type { Reply } from './reply.ts';
import type { Asker } from './shared.ts';

/** The answer to the read of a list. Unless that is a success, it has no items. */
export interface Listing {
  /** The first page. */
  reply: Reply;
  items: Value[];
  /** Between its pages the list may have shifted, and hidden an object. */
  hasPages: boolean;
}

const ATTEMPTS = 3;

function keyOf(session: Session, operation: Operation, values: Fields, ...more: unknown[]): string {
  const { method, accept, security } = operation;
  return JSON.stringify([method, session.urlOf(operation, values), accept, security, ...more]);
}

/** One read. Any status is returned. Without an `asker`, it is the caller's alone. */
export function sharedRead(session: Session, operation: Operation, values: Fields, asker: Asker): Promise<Reply> {
  const { shared, deadline } = session;
  const load = (): Promise<Reply> => session.send(operation, values, { repeatable: true, isRead: true });
  return asker === undefined
    ? load()
    : shared.fetch(keyOf(session, operation, values), { asker, deadline }, load, ({ status }) => status < 300);
}

/** Every page of a list. */
export function sharedListing(session: Session, list: Operation, values: Fields, asker: Asker): Promise<Listing> {
  const { shared, deadline } = session;
  const load = async (attempt = 1): Promise<Listing> => {
    const pager = new Pager(list, values);
    const reply = await pager.open(session);
    try {
      const items = reply.status < 300 ? await pager.all(session, reply) : [];
      return { reply, items, hasPages: pager.progress.pages > 1 };
    } catch (thrown) {
      // Pages that shift while they are read can repeat, or fall short of their count.
      if (thrown instanceof CutShort && pager.requests > 1 && attempt < ATTEMPTS) return load(attempt + 1);
      throw thrown;
    }
  };
  const key = keyOf(session, list, values, list.envelope, list.paging, list.failure);
  return shared.fetch(key, { asker, deadline }, load, ({ reply }) => reply.status < 300);
}
