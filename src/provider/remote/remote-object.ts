import type { Operation } from '../../model/index.ts';
import type { Session } from '../api/client.ts';
import { ApiFailure, type Reply, WriteRefusal } from '../api/reply.ts';
import { expectNoFailure } from '../api/verdict.ts';
import { hideSensitive } from '../secrets.ts';
import type { Subject } from '../subject.ts';
import { fromApi } from '../values/from-api.ts';
import { type Fields, isFields, type Value } from '../values/value.ts';
import { type Lookup, objectContent } from './reading/answer.ts';
import { fetchObject } from './reading/fetch-object.ts';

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
}
