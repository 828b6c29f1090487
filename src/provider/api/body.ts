import { randomBytes } from 'node:crypto';
import type { Parameter, RequestBody } from '../../model/index.ts';
import { stringifyJson } from '../values/json.ts';
import { entriesOf, type Fields, isFields, isScalar, type Value } from '../values/value.ts';
import type { Pair } from './url.ts';

export interface EncodedBody {
  contentType: string;
  bytes: Buffer;
}

/** `values` are the attributes that parameters are filled from. */
export function encodeBody(
  { mediaType, encoding, envelope = [], files = [] }: RequestBody,
  content: Value,
  parameters: Parameter[],
  values: Fields,
): EncodedBody {
  const inner = envelope.reduceRight<Value>((held, step) => (step === 0 ? [held] : { [step]: held }), content);
  const beside = parameters
    .filter((parameter) => parameter.in === 'body')
    .map(({ name, attribute = '', constant }) => [name, values[attribute] ?? constant]);
  const wrapped = isFields(inner) ? { ...Object.fromEntries(beside), ...inner } : inner;
  const properties = isFields(wrapped) ? entriesOf(wrapped) : [];
  if (encoding === 'multipart') return multipart(properties, files);
  const form = (): string =>
    new URLSearchParams(properties.flatMap(([key, value]) => formFields(key, value))).toString();
  const text =
    encoding === 'form' ? form() : encoding === 'text' && isScalar(wrapped) ? String(wrapped) : stringifyJson(wrapped);
  return { contentType: mediaType, bytes: Buffer.from(text) };
}

/** A flat list repeats its name. Anything nested uses brackets: `a[b][0]=c`. An empty value clears. */
function formFields(name: string, value: Value, isNested = false): Pair[] {
  if (isScalar(value)) return [[name, String(value)]];
  const members = Array.isArray(value) ? [...value.entries()] : isFields(value) ? entriesOf(value) : [];
  if (members.length === 0) return [[name, '']];
  const isFlat = !isNested && Array.isArray(value) && value.every(isScalar);
  return members.flatMap(([key, member]) => formFields(isFlat ? name : `${name}[${key}]`, member, true));
}

function multipart(properties: [string, Value][], files: string[]): EncodedBody {
  const boundary = randomBytes(16).toString('hex');
  const parts = properties.flatMap(([key, value]) => {
    const name = key.replace(/["\r\n]/g, encodeURIComponent);
    return (Array.isArray(value) && value.every(isScalar) ? value : [value]).map((item) => {
      const isText = isScalar(item) || item === null;
      const rest = files.includes(key)
        ? `; filename="${name}"\r\nContent-Type: application/octet-stream`
        : isText
          ? ''
          : '\r\nContent-Type: application/json';
      return `--${boundary}\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n\r\n${isText ? String(item ?? '') : stringifyJson(item)}\r\n`;
    });
  });
  return {
    contentType: `multipart/form-data; boundary=${boundary}`,
    bytes: Buffer.from(`${parts.join('')}--${boundary}--\r\n`),
  };
}
