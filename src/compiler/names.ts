import { closest, distance } from 'fastest-levenshtein';
import pluralize from 'pluralize';

/** Top-level names that Terraform keeps for itself, and our own `timeouts`. */
export const RESERVED_NAMES = new Set([
  'count',
  'for_each',
  'depends_on',
  'lifecycle',
  'provider',
  'provisioner',
  'connection',
  'timeouts',
]);

/** The patterns ask about the same few names millions of times. */
function remembered(change: (text: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => {
    let changed = known.get(text);
    if (changed === undefined) {
      changed = change(text);
      known.set(text, changed);
    }
    return changed;
  };
}

export const snakeCase = remembered((text) => (/^(?!__proto__$)[a-z_][a-z0-9_]*$/.test(text) ? text : convert(text)));

function convert(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/^[+-](?=\d)/, (sign) => (sign === '+' ? 'plus_' : 'minus_'))
    .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
    // An acronym ends before a word, but keeps a plural or a version: IDs, IPv6.
    .replace(/([A-Z])([A-Z](?!s(?![a-z])|v\d)[a-z])/g, '$1_$2')
    .toLowerCase()
    .replace(/(?![a-z])\p{L}/gu, (letter) => `_u${letter.codePointAt(0)?.toString(16)}_`)
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');
  return words === '' ? 'value' : words.replace(/^\d/, '_$&');
}

export const singular = remembered((name) =>
  name.replace(/[a-z]+$/, (last) =>
    /^(\w{0,1}|dns|tls|sms|\w*data|media)$/.test(last) ? last : pluralize.singular(last),
  ),
);

/** `name`, or `name_2` and so on when it is taken. */
export function freeName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number += 1) candidate = `${name}_${number}`;
  return candidate;
}

/** ` Did you mean "…"?` when one of `known` is close, else nothing. */
export function suggestion(word: string, known: Iterable<string>): string {
  const candidates = [...known];
  const best = candidates.length > 0 ? closest(word, candidates) : undefined;
  return best && distance(word, best) <= Math.max(2, word.length / 3) ? ` Did you mean "${best}"?` : '';
}

/** A name without its case and punctuation, so that `userName` and `username` are one. */
export const squeezed = remembered((name) => snakeCase(name).replaceAll('_', ''));

/** Whether a key is what a thing, or a list of them, is called. */
export function namesThing(key: string, thing: string): boolean {
  const name = singular(snakeCase(key));
  return (
    name === thing || name.endsWith(`_${thing}`) || thing.endsWith(`_${name}`) || name.replaceAll('_', '') === thing
  );
}
