import type { Operation, Sign } from '../../model/index.ts';
import { entriesOf, isBlank, isFields, isNumber, isScalar, type Value, valueAt } from '../values/value.ts';
import { ApiFailure, messageIn, type Reply } from './reply.ts';
import { nameOf } from './url.ts';

const FLAG = /^(is_?)?(success|successful|succeeded|ok)$/i;
const COMPLAINT = /^(errors?|error_?(messages?|msg|description)|err)$/i;
const EXPLANATION = /^(messages?|msg|reason|detail)$/i;
const OUTCOME = /^(status|stat|result|outcome|type)$/i;
const CODE = /^(code|status|status_?code|error_?code)$/i;
const FAILED = /^(error|err|fail|failed|failure|ko|nok)$/i;
const GOING_WELL = /^(ok|success|succeeded|pending|queued|accepted|running|processing|in.?progress)$/i;

/** Whether a property may speak of the call, and so is no sign that an answer holds an object. */
export function mayBeVerdict(key: string): boolean {
  return [FLAG, COMPLAINT, EXPLANATION, OUTCOME, CODE].some((pattern) => pattern.test(key));
}

export function isOneOf({ path, equals = [] }: Sign, json: Value | undefined): boolean {
  const value = valueAt(json, path);
  return isScalar(value) && equals.some((other) => String(other) === String(value));
}

/** What an answer holds beside anything that it says of the call. */
export interface Content {
  /** `wrapped`: the object, or a list's items, in an envelope. `bare`: the answer itself is the object. */
  form: 'none' | 'wrapped' | 'bare';
  /** Whether a property of a bare answer is the object's own, such as a job's `success`. */
  isOwn?(key: string): boolean;
  /** The call deletes, so a doubt is cheap: a read can settle it. */
  isDelete?: boolean;
}

/** Whether a 2xx answer says that the call failed. */
export function saysFailed({ failure, method }: Operation, json: Value | undefined, content: Content): boolean {
  const { form, isOwn, isDelete = false } = content;
  if (failure === false) return false;
  if (failure) return failure.equals ? isOneOf(failure, json) : !isBlank(valueAt(json, failure.path));
  if (!isFields(json)) return isDelete && json === false;
  const members = entriesOf(json).filter(([key]) => form !== 'bare' || !isOwn?.(key));
  const has = (pattern: RegExp, test: (value: Value) => boolean): boolean =>
    members.some(([key, value]) => pattern.test(key) && test(value));
  const isSaid = (value: Value): boolean =>
    !isBlank(value) && !/^(0|ok|none|null|false|success)$/i.test(isScalar(value) ? String(value) : '');
  const reads = (pattern: RegExp) => (value: Value) => typeof value === 'string' && pattern.test(value);
  const isNo = (value: Value): boolean => value === false || value === 'false';
  const isDenied = has(FLAG, isNo) || (isDelete && has(/^deleted$/i, isNo));
  if (has(OUTCOME, reads(GOING_WELL)) || (!isDenied && has(FLAG, (value) => value === true))) return false;
  if (form === 'bare')
    return isDenied && method !== 'GET' && (isDelete || has(COMPLAINT, isSaid) || has(EXPLANATION, isSaid));
  if (isDenied || form === 'wrapped') return isDenied;
  const isErrorCode = (value: Value): boolean => isNumber(value) && /^[45]\d\d$/.test(String(value));
  return has(COMPLAINT, isSaid) || has(OUTCOME, reads(FAILED)) || has(CODE, isErrorCode);
}

/** The reply, unless it says that the call failed. */
export function expectNoFailure(operation: Operation, reply: Reply, content: Content): Reply {
  if (!saysFailed(operation, reply.json, content)) return reply;
  throw new ApiFailure(
    `${nameOf(operation)} answered ${reply.status}, and says that it failed`,
    `${messageIn(reply)}\n\nIf that is no failure, the provider's authors can say so with "failure" in the config file.`,
    content.form !== 'none' || reply.followsDoubt,
    reply,
  );
}
