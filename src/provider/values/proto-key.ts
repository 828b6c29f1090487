// Parsers refuse or lose the key `__proto__`, which a map may well have. They are given a stand-in for it.

export const PROTO_KEY = '__proto__';
/** Half a character, which Terraform's strings cannot hold. */
export const STAND_IN = '\ud800proto';

export function trueKey(key: string): string {
  return key === STAND_IN ? PROTO_KEY : key;
}
