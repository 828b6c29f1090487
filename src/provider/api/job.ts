import type { Operation } from '../../model/index.ts';
import { Failure } from '../diagnostic.ts';
import { type Fields, fieldOf, isNull, type Value, valueAt } from '../values/value.ts';
import type { Session } from './client.ts';
import { headerOf, messageIn, type Reply } from './reply.ts';
import { retryAfterMs } from './retry.ts';
import { idInUrl, nameOf } from './url.ts';
import { saysFailed } from './verdict.ts';

const FIRST_POLL_MS = 200;
const LONGEST_POLL_MS = 5000;
const FAILED = /fail|error|cancel|abort|reject|timed?_?out/i;
const RUNNING = /pend|run|progress|queue|accept|start|wait|process|schedul|submit|work|^new$|^created$|ing$/i;

export function pollDelay(attempt: number, reply?: Reply): number {
  return Math.max((reply && retryAfterMs(reply)) ?? 0, Math.min(FIRST_POLL_MS * 1.5 ** attempt, LONGEST_POLL_MS));
}

function selfLinkIn(json: Value | undefined): Value | undefined {
  const links = fieldOf(json, 'links') ?? fieldOf(json, '_links');
  const self = Array.isArray(links)
    ? links.find((link) => fieldOf(link, 'rel') === 'self')
    : fieldOf(links ?? json, 'self');
  return fieldOf(self, 'href') ?? self;
}

/** The URL at which a 202 says that its work can be followed. A link to the object itself is not one. */
export function taskUrlOf(reply: Reply, read: Operation): string | undefined {
  const announced = ['operation-location', 'azure-asyncoperation'].map((name) => headerOf(reply, name)).find(Boolean);
  if (reply.status !== 202 && announced === undefined) return undefined;
  const inBody = ['operation_url', 'operationUrl', 'status_url', 'statusUrl', 'task_url', 'job_url', 'monitor'].map(
    (key) => fieldOf(reply.json, key),
  );
  const links = [
    announced,
    headerOf(reply, 'location'),
    headerOf(reply, 'content-location'),
    ...inBody,
    selfLinkIn(reply.json),
  ];
  const link = links.find(
    (value): value is string =>
      typeof value === 'string' && URL.canParse(value, reply.url) && idInUrl(value, read) === undefined,
  );
  const url = link === undefined ? undefined : new URL(link, reply.url);
  return url && /^https?:$/.test(url.protocol) && url.pathname !== new URL(reply.url).pathname ? url.href : undefined;
}

export class TaskFailure extends Failure {
  readonly reply: Reply;

  constructor(operation: Operation, reply: Reply, status: string) {
    super(`${nameOf(operation)} was accepted and then failed`, `Its status is ${status}. ${messageIn(reply)}`);
    this.reply = reply;
  }
}

function statusIn(json: Value | undefined): string | undefined {
  const values = [['status'], ['state'], ['phase'], ['status', 'state'], ['data', 'status']].map((path) =>
    valueAt(json, path),
  );
  const done = fieldOf(json, 'done');
  if (typeof done === 'boolean') return !done ? 'running' : isNull(fieldOf(json, 'error')) ? 'done' : 'failed';
  return values.find((value) => typeof value === 'string');
}

/** Follows an operation to its end, and returns its last answer. A 404 is returned too: a finished one may be forgotten. */
export async function awaitTask(
  session: Session,
  operation: Operation,
  values: Fields,
  url: string,
  accepted?: Reply,
): Promise<Reply> {
  let reply = accepted;
  for (let attempt = 0; ; attempt += 1) {
    if (reply) await session.deadline.sleep(pollDelay(attempt, reply));
    reply = await session.send(operation, values, { url, repeatable: true });
    if (reply.status === 303 || ((reply.status === 404 || reply.status === 410) && attempt >= 3)) return reply;
    if (reply.status === 404 || reply.status === 410) continue;
    const status = statusIn(session.expectSuccess(operation, reply).json) ?? '';
    if (FAILED.test(status)) throw new TaskFailure(operation, reply, status);
    if (reply.status === 202 || RUNNING.test(status)) continue;
    // Its other members are the task's, or the object's, so only a plain "no" counts.
    if (saysFailed(operation, reply.json, { form: 'wrapped' }))
      throw new TaskFailure(operation, reply, status || 'failed');
    return reply;
  }
}
