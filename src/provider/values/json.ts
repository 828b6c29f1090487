import { parse } from 'lossless-json';
import { parseNumber } from './number.ts';
import { BigNumber, Dynamic, entriesOf, isFields, UNKNOWN, type Value } from './value.ts';

/** Text that may hold a number which a double would round, or print with an exponent. */
const INEXACT = /[:,[\s]-?(?:[\d.]{16}|[\d.]+[eE]|0\.0{6})/;

/** Undefined when the text is not JSON. */
export function parseJson(text: string): Value | undefined {
  try {
    if (!INEXACT.test(` ${text}`)) return JSON.parse(text) as Value;
    return parse(text, null, { parseNumber, onDuplicateKey: ({ newValue }) => newValue }) as Value;
  } catch {
    return undefined;
  }
}

/** With sorted keys and no spaces, as `jsonencode` writes it. */
export function stringifyJson(value: Value | undefined): string {
  if (value instanceof BigNumber) return value.text;
  if (value instanceof Dynamic) return stringifyJson(value.content);
  if (Array.isArray(value)) return `[${value.map(stringifyJson).join(',')}]`;
  if (!isFields(value)) return JSON.stringify(value === UNKNOWN ? null : (value ?? null));
  const entries = entriesOf(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, child]) => `${JSON.stringify(key)}:${stringifyJson(child)}`).join(',')}}`;
}
