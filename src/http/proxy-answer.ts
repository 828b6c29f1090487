import type { IncomingHttpHeaders } from 'node:http';

/** Whether a proxy says that it made this answer itself (RFC 9110 and RFC 9209). Being told to slow down is the same from anyone. */
export function isProxysOwn(status: number, headers: IncomingHttpHeaders): boolean {
  const reportsError = /;\s*error=/.test(String(headers['proxy-status'] ?? '')) || 'x-squid-error' in headers;
  return status === 407 || (reportsError && status >= 400 && status !== 429);
}
