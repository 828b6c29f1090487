import type { Attribute } from '../../model/index.ts';
import { Failure } from '../diagnostic.ts';
import { childrenOf, entriesOf, fieldOf, isFields, type Value } from '../values/value.ts';

/** For choices in which treating a secret as ordinary would do harm, and the reverse would not. */
export function maybeSecret({ sensitive, name }: Attribute): boolean {
  const isOpenKey = /(^|_)(sort|partition|foreign|cache|range|public)_key$/.test(name);
  return sensitive === true || (!isOpenKey && /secret|token|pass(word|wd|phrase)|credential|key$/.test(name));
}

export function looksMasked(value: Value | undefined): boolean {
  return (
    typeof value === 'string' &&
    /\*{3}|•{3}|^x{6,}$|^\W?(redacted|hidden|masked|filtered|secret|encrypted)\W?$/i.test(value)
  );
}

export function looksHashed(value: Value | undefined): boolean {
  return (
    typeof value === 'string' &&
    /^(\$[\w-]+\$|\{[\w-]+\}|(pbkdf2|scrypt|argon2|bcrypt|sha\d*|md5|hash)\w*[$:-])|^[\w+/]{32,}=*$/i.test(value)
  );
}

/** One word with one run of stars in it, which is a mask under any name. */
export function isStarred(value: Value | undefined): boolean {
  return typeof value === 'string' && /^[^\s*•]*[*•]{3,}[^\s*•]*$/.test(value);
}

export function isMaskOf(attribute: Attribute, value: Value | undefined): boolean {
  return isStarred(value) || (maybeSecret(attribute) && looksMasked(value));
}

/** Whether `short` is the start or the end of `whole`, or both with a gap between them. */
export function abbreviates(short: Value | undefined, whole: Value | undefined): boolean {
  if (typeof short !== 'string' || typeof whole !== 'string' || short === whole) return false;
  const [start = '', end] = short.split(/…|\.{3,}|[*•]+|x{4,}/);
  return end === undefined
    ? whole.startsWith(start) || whole.endsWith(start)
    : whole.startsWith(start) && whole.endsWith(end);
}

function holds(value: Value | undefined, text: string): boolean {
  return (typeof value === 'string' && value.includes(text)) || childrenOf(value).some((child) => holds(child, text));
}

/** Where a request has a mask that came from the API's own answer and not from the configuration. */
function echoedMask(request: Value | undefined, answer: Value | undefined, config: Value): string[] | undefined {
  if (typeof request === 'string')
    return isStarred(request) && request === answer && !holds(config, request) ? [] : undefined;
  const members = isFields(request) ? entriesOf(request) : Array.isArray(request) ? Object.entries(request) : [];
  for (const [key, member] of members) {
    const below = echoedMask(member, Array.isArray(answer) ? answer[Number(key)] : fieldOf(answer, key), config);
    if (below) return [key, ...below];
  }
  return undefined;
}

export function refuseEchoedMask(request: Value | undefined, answer: Value, config: Value): void {
  const keys = echoedMask(request, answer, config);
  if (keys)
    throw new Failure(
      'The update would overwrite a secret with its mask',
      `The update must send ${keys.join('.')}, and the API gives only a mask for it. Set the argument that holds it, with the real value. If the API takes its own mask to mean "unchanged", write the mask.`,
    );
}
