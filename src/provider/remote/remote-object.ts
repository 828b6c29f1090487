import type { Operation } from '../../model/index.ts';
import type { CallOptions, Session } from '../api/client.ts';
import { ApiFailure, type Reply, WriteRefusal } from '../api/reply.ts';
import { type Content, expectNoFailure } from '../api/verdict.ts';
import { hideSensitive } from '../secrets.ts';
import type { Subject } from '../subject.ts';
import { fromApi } from '../values/from-api.ts';
import { asWritten } from '../values/read-from.ts';
import { type Fields, fieldOf, isFields, knownPart, type Value } from '../values/value.ts';
import { idIn, type Lookup, objectContent } from './reading/answer.ts';
import { fetchObject, type Reading } from './reading/fetch-object.ts';
import { withParts } from './reading/fetch-part.ts';
import { VersionTokens } from './writing/version-tokens.ts';

/** One object of a resource, on the API's side. */
export class RemoteObject {
  readonly session: Session;
  readonly subject: Subject;
  readonly lookup: Lookup;
  /** The attributes that address it. `id` changes when the API says so. */
  readonly address: Fields;
  /** What further reads gave, which each later read of the object itself is completed with. */
  readonly parts: Fields = {};
  readonly tokens = new VersionTokens();
  /** The keys of parts that may not be read, whose values in state therefore stand. */
  readonly unread = new Set<string>();
  /** Nothing is being written, so a list that was fetched for another object will do. */
  isRefreshing = false;
  #lastRead: (Reading & { id: Value | undefined }) | undefined;

  constructor(session: Session, subject: Subject, address: Fields) {
    const { operations, identifier, gone } = subject.resource;
    const infersGone = identifier !== undefined && !gone?.value && !gone?.byStatusOnly;
    this.session = session;
    this.subject = subject;
    this.lookup = { read: operations.read, type: subject.type, identifier, gone, infersGone };
    this.address = { ...address };
  }

  /** With `id`, whatever has that id in its place. */
  async fetch(id = this.address.id): Promise<Value | undefined> {
    const asker = this.isRefreshing ? { reader: `${this.subject.typeName} ${String(id)}` } : undefined;
    const reading = await fetchObject(this.session, this.lookup, { ...this.address, id }, asker);
    const { identifier } = this.lookup;
    const isByDigest = identifier?.isSecret && id === this.address.id;
    if (isByDigest) this.address.id = idIn(reading?.json, identifier.path) ?? id;
    this.#lastRead = reading && { ...reading, id: isByDigest ? this.address.id : id };
    return reading && this.completed(reading.json);
  }

  completed(json: Value): Value {
    return asWritten(this.subject.type, withParts(json, this.parts));
  }

  /** Undefined if the object was written to since. */
  get lastRead(): Reading | undefined {
    return this.#lastRead?.id === this.address.id ? this.#lastRead : undefined;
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
    const decoded = fromApi(this.subject.type, json === undefined ? json : asWritten(this.subject.type, json), hint);
    hideSensitive(this.subject.type, decoded);
    const unread = this.subject.type.attributes.filter(({ key, role }) => !role && this.unread.has(key));
    return {
      ...(isFields(decoded) ? decoded : {}),
      ...Object.fromEntries(unread.map(({ name }) => [name, knownPart(fieldOf(hint, name))])),
    };
  }

  /** Makes a write, with the version token that it takes. Any status is returned. `values` take the place of the address's own. */
  async attempt(operation: Operation, options: CallOptions, values?: Fields): Promise<Reply> {
    if (this.tokens.slotOf(operation) && !this.lastRead) await this.fetch();
    const request = this.tokens.addTo(options, operation, this.lookup.read, this.lastRead);
    const reply = await this.session.send(operation, { ...this.address, ...values }, request);
    if (reply.status < 400) this.#lastRead = undefined;
    return reply;
  }

  /** The answer to a write, unless it is a refusal. */
  expectDone(operation: Operation, reply: Reply, content: Content): Reply {
    try {
      return expectNoFailure(operation, this.session.expectSuccess(operation, reply), content);
    } catch (thrown) {
      throw thrown instanceof ApiFailure ? new WriteRefusal(operation, thrown, reply) : thrown;
    }
  }

  /** Throws unless the write succeeds. */
  async send(operation: Operation, options: CallOptions, values?: Fields): Promise<Reply> {
    const reply = await this.attempt(operation, options, values);
    return this.expectDone(operation, reply, objectContent(this.lookup, operation, reply.json, options.body));
  }
}
