import { BigNumber } from './value.ts';

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
/** Past this, an exponent is kept as it is written: spelling it out could fill the memory. */
const MAX_EXPONENT = 1000;

/** The one spelling of a number: no exponent, and no zero that says nothing. */
function plain(text: string): string | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  if (whole === '' && fraction === '') return undefined;
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) return text;
  const digits = whole + fraction;
  const point = whole.length + Number(exponent);
  const before = (point <= 0 ? '' : digits.slice(0, point).padEnd(point, '0')).replace(/^0+/, '') || '0';
  const after = (point < 0 ? '0'.repeat(-point) + digits : digits.slice(point)).replace(/0+$/, '');
  const spelt = after === '' ? before : `${before}.${after}`;
  return sign === '-' && spelt !== '0' ? `-${spelt}` : spelt;
}

/** A number, exact at any size, or undefined when the text is none. */
export function parseNumber(text: string): number | BigNumber | undefined {
  const spelt = plain(text.trim());
  if (spelt === undefined) return undefined;
  const number = Number(spelt);
  return String(number) === spelt && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : new BigNumber(spelt);
}
