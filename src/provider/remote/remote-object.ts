import type { Operation, Polling } from '../../model/index.ts';
import type { Session } from '../api/client.ts';
import { ApiFailure, type Reply, WriteRefusal } from '../api/reply.ts';
import { awaitTask, pollDelay, taskUrlOf } from '../api/task.ts';
import { nameOf } from '../api/url.ts';
import { expectNoFailure } from '../api/verdict.ts';
import { Failure } from '../diagnostic.ts';
import { hideSensitive } from '../secrets.ts';
import type { Subject } from '../subject.ts';
import { fromApi } from '../values/from-api.ts';
import { type Fields, isFields, isScalar, type Value, valueAt } from '../values/value.ts';
import { type Lookup, objectContent } from './reading/answer.ts';
import { fetchObject } from './reading/fetch-object.ts';

/** How long a new object may take to show up in reads. */
const APPEARANCE_MS = 15_000;

export function pollingAfter({ polling = [] }: Operation, { status }: Reply): Polling | undefined {
  return (
    polling.find(({ on }) => on.includes(String(status))) ??
    polling.find(({ on }) => on.includes('2XX') || on.includes('default'))
  );
}

/** One object of a resource, on the API's side. */
export class RemoteObject {
  readonly session: Session;
  readonly subject: Subject;
  readonly lookup: Lookup;
  /** The attributes that address it. `id` changes when the API says so. */
  readonly address: Fields;

  constructor(session: Session, subject: Subject, address: Fields) {
    const { operations, identifier, gone } = subject.resource;
    const infersGone = identifier !== undefined && !gone?.value && !gone?.byStatusOnly;
    this.session = session;
    this.subject = subject;
    this.lookup = { read: operations.read, type: subject.type, identifier, gone, infersGone };
    this.address = { ...address };
  }

  /** With `id`, whatever has that id in its place. */
  fetch(id = this.address.id): Promise<Value | undefined> {
    return fetchObject(this.session, this.lookup, { ...this.address, id });
  }

  /** After a rename that seemed to fail: the object, if it has left its old id and is found at `id`, which it then has. */
  async followTo(id: string | undefined): Promise<Value | undefined> {
    if (id === undefined || id === this.address.id) return undefined;
    try {
      if ((await this.fetch()) !== undefined) return undefined;
      const moved = await this.fetch(id);
      if (moved !== undefined) this.address.id = id;
      return moved;
    } catch {
      // The rename's own failure is the one to report.
      return undefined;
    }
  }

  /** The API's JSON as attributes. */
  decode(json: Value | undefined, hint: Value): Fields {
    const decoded = fromApi(this.subject.type, json, hint);
    hideSensitive(this.subject.type, decoded);
    return isFields(decoded) ? decoded : {};
  }

  /** Throws unless the write succeeds. `values` take the place of the address's own. */
  async send(operation: Operation, body: Value | undefined, repeatable: boolean, values?: Fields): Promise<Reply> {
    const reply = await this.session.send(operation, { ...this.address, ...values }, { body, repeatable });
    try {
      this.session.expectSuccess(operation, reply);
      return expectNoFailure(operation, reply, objectContent(this.lookup, operation, reply.json, body));
    } catch (thrown) {
      throw thrown instanceof ApiFailure ? new WriteRefusal(thrown, reply) : thrown;
    }
  }

  /** Waits for the operation that a 202 points at, if it points at one. */
  async awaitTaskOf(operation: Operation, reply: Reply): Promise<Reply | undefined> {
    const url = this.taskUrlOf(operation, reply);
    return url === undefined ? undefined : awaitTask(this.session, operation, this.address, url, reply);
  }

  /** Polling that the spec declares comes before a link that we would have to interpret. */
  taskUrlOf(operation: Operation, reply: Reply): string | undefined {
    return pollingAfter(operation, reply) && isScalar(this.address.id) ? undefined : taskUrlOf(reply, this.lookup.read);
  }

  /**
   * Reads the object after a write, until it is there and has a completed status. `onRead` sees each answer.
   * `find` is how to look for it while its id is not known.
   */
  async readBack(
    operation: Operation,
    reply: Reply,
    onRead?: (json: Value) => void,
    find?: () => Promise<Value | undefined>,
  ): Promise<Value> {
    const polling = pollingAfter(operation, reply);
    // After a 202 the object may take as long as the work does.
    const appearsBy = reply.status === 202 ? Infinity : Date.now() + APPEARANCE_MS;
    let wasSeen = false;
    for (let attempt = 0; ; attempt += 1) {
      const json = await (find && !isScalar(this.address.id) ? find() : this.fetch());
      if (json !== undefined) {
        wasSeen = true;
        onRead?.(json);
        if (!polling || isCompleted(operation, polling, json)) return json;
      } else if (wasSeen || Date.now() > appearsBy) {
        const { id } = this.address;
        const finding = isScalar(id)
          ? `says that there is no object with the id ${String(id)}.`
          : `does not show it at any id that it was guessed to have. Look for it before you apply again. The provider's authors can name its id with "resources.${this.subject.resource.name}.id" in the config file.`;
        throw new Failure(
          'The object cannot be read back',
          `${nameOf(operation)} succeeded, but ${nameOf(this.lookup.read)} ${finding}`,
        );
      }
      await this.session.deadline.sleep(pollDelay(attempt));
    }
  }
}

/** Throws on a status that is neither pending nor completed. */
export function isCompleted(operation: Operation, { status: path, pending, completed }: Polling, json: Value): boolean {
  const value = valueAt(json, path);
  const status = isScalar(value) ? String(value) : '';
  if (completed.includes(status) || pending.includes(status)) return completed.includes(status);
  const expected = [...pending, ...completed].join(', ');
  throw new Failure(
    `${nameOf(operation)} did not complete`,
    `The object's ${path?.join('.')} is ${JSON.stringify(status)}, which is none of: ${expected}.`,
  );
}
