import { parseDuration } from '../../model/index.ts';
import { parseJson, stringifyJson } from '../values/json.ts';
import { isFields, isScalar, type Value } from '../values/value.ts';

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)? ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** Each gives one spelling for all the ways to write a kind of value, or undefined for text of another kind. */
const NOTATIONS: ((text: string) => string | number | undefined)[] = [
  // A 32-bit float, printed with more digits than it has.
  (text) => (/^-?\d*\.\d+$/.test(text) ? Math.fround(Number(text)) : undefined),
  parseDuration,
  // To the second, and in UTC where no zone is given.
  (text) => {
    const [, day, time = '00:00', zone = 'Z'] = TIME.exec(text) ?? [];
    return day && Date.parse(`${day}T${time}${zone.toUpperCase().replace(/(\d\d):?(\d\d)/, '$1:$2')}`);
  },
  // An IP address, with the prefix that goes without saying.
  (text) => {
    const [, address = '', prefix] = /^([\da-f:.]+)(?:\/(\d+))?$/i.exec(text) ?? [];
    if (/^\d+(\.\d+){3}$/.test(address)) return `${address}/${prefix ?? 32}`;
    return URL.canParse(`http://[${address}]`) ? `${new URL(`http://[${address}]`).host}/${prefix ?? 128}` : undefined;
  },
  (text) => {
    const json = parseJson(text);
    return isFields(json) || Array.isArray(json) ? stringifyJson(json) : undefined;
  },
];

/** Whether two scalars are one value in a notation that has several spellings, as `1h` and `1h0m0s` are. */
export function isSameInNotation(a: Value | undefined, b: Value | undefined): boolean {
  if (!isScalar(a) || !isScalar(b)) return false;
  return NOTATIONS.some((read) => {
    const first = read(String(a));
    return first !== undefined && first === read(String(b));
  });
}
