import { hide } from '../secrets.ts';

/** The value of an Authorization header. */
export function basic(user: string, password: string): string {
  const encoded = Buffer.from(`${user}:${password}`).toString('base64');
  hide(encoded);
  return `Basic ${encoded}`;
}
