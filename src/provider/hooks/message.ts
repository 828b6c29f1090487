import type { IncomingHttpHeaders } from 'node:http';
import type { Pair } from '../api/url.ts';
import { hide } from '../secrets.ts';
import { parseJson, stringifyJson } from '../values/json.ts';
import { jsonOf, kindOf, Misfit, plainJson } from './plain.ts';
import type { HookMessage } from './types.ts';

export function bytesOf(body: unknown): Buffer | undefined {
  if (body === undefined || body === null) return undefined;
  if (typeof body === 'string') return Buffer.from(body);
  if (body instanceof Uint8Array) return Buffer.from(body.buffer, body.byteOffset, body.length);
  throw new Misfit(`the body is ${kindOf(body)}, and must be bytes or text. Set "json" in its place`);
}

export function plainHeaders(headers: IncomingHttpHeaders): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat().join(', ')]));
}

/** For headers and query parameters that a hook has made, or sees first. */
export function hideCredentials(pairs: Pair[]): void {
  for (const [name, value] of pairs)
    if (/auth(?!enticate)|token|secret|key|signature|cookie|session|password/i.test(name))
      hide([value, value.replace(/^\S+ /, '')]);
}

/** From an object, or from the `Headers` that a library gave. */
export function headerPairs(headers: unknown): Pair[] {
  const entries =
    headers instanceof Object && Symbol.iterator in headers
      ? [...(headers as Iterable<[string, unknown]>)]
      : Object.entries(headers ?? {});
  return entries.flatMap(([name, value]): Pair[] =>
    value === undefined || value === null ? [] : [[name.toLowerCase(), [value].flat().join(', ')]],
  );
}

/** Gives a request or a response a `body` and a `json`, each of which follows a change to the other. */
export function withBody<T extends object>(fields: T, original: Buffer | undefined): T & Omit<HookMessage, 'headers'> {
  // A copy, since the next attempt starts from the original.
  let bytes: Buffer | undefined = original && Buffer.from(original);
  let parsed: { json: unknown; spelt: string | undefined } | undefined;
  const spell = (json: unknown): string | undefined =>
    json === undefined ? undefined : stringifyJson(jsonOf(json, 'json'));
  const message = {
    ...fields,
    get body(): Uint8Array | undefined {
      const spelt = parsed && spell(parsed.json);
      // JSON that was only looked at keeps its bytes.
      if (parsed && spelt !== parsed.spelt) [bytes, parsed.spelt] = [bytesOf(spelt), spelt];
      return bytes;
    },
    set body(body: unknown) {
      [bytes, parsed] = [bytesOf(body), undefined];
    },
    get json(): unknown {
      if (parsed) return parsed.json;
      const json = plainJson(parseJson(String(bytes ?? '').replace(/^\uFEFF/, '')));
      parsed = { json, spelt: spell(json) };
      return json;
    },
    set json(json: unknown) {
      parsed = { json, spelt: '' };
    },
  };
  // Spread into a new message, it would undo a new body.
  return Object.defineProperty(message, 'json', { enumerable: false });
}
