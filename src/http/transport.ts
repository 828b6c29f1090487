import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { codeOf, messageOf } from '../errors.ts';
import { isProxysOwn } from './proxy-answer.ts';
import { createRouter, type Router, type TlsSettings } from './route.ts';

export interface HttpRequest {
  method: string;
  /** Its path is sent as it stands: a URL parser would resolve an id such as `..`. */
  url: string;
  headers: Record<string, string>;
  body?: Buffer;
  signal?: AbortSignal;
  /** Gives up after this long without a byte. */
  stallMs?: number;
}

export interface HttpResponse {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** It came through a proxy that could have made it. */
  isRelayed?: true;
}

export type Transport = (request: HttpRequest) => Promise<HttpResponse>;

export class TransportError extends Error {
  /** False only when the request cannot have reached the server. */
  readonly maybeSent: boolean;
  /** Trying again would fail in the same way. */
  readonly permanent: boolean;

  constructor(message: string, maybeSent: boolean, permanent: boolean) {
    super(message);
    this.maybeSent = maybeSent;
    this.permanent = permanent;
  }
}

const PERMANENT_CODES = /CERT|SSL|TLS|SIGNATURE|^EPROTO$|^ENOTFOUND$|^ERR_INVALID|^ERR_UNESCAPED/;

const UNKNOWN_ISSUER = /UNABLE_TO_GET_ISSUER|UNABLE_TO_VERIFY_LEAF|SELF_SIGNED/;

export function createTransport(tls: TlsSettings, maxBytes: number): Transport {
  const [likely, thorough] = [createRouter(tls, false), createRouter(tls, true)];
  // Reading every store of certificates takes a tenth of a second, so it waits until the likely one has not been enough.
  let needsEveryStore = false;
  return async (request) => {
    if (needsEveryStore) return send(thorough, request, maxBytes);
    return send(likely, request, maxBytes).catch((error: unknown) => {
      if (!(error instanceof TransportError) || error.maybeSent || !UNKNOWN_ISSUER.test(error.message)) throw error;
      needsEveryStore = true;
      return send(thorough, request, maxBytes);
    });
  };
}

async function send(route: Router, request: HttpRequest, maxBytes: number): Promise<HttpResponse> {
  let maybeSent = false;
  try {
    const { request: open, options, isRelayed } = await route(request.url);
    const length = request.body ? { 'content-length': request.body.length } : {};
    const headers = { 'accept-encoding': 'gzip', ...options.headers, ...request.headers, ...length };
    const outgoing = open({ ...options, method: request.method, headers, signal: request.signal });
    watchConnection(outgoing, () => {
      maybeSent = true;
    });
    const response = await exchange(outgoing, request, maxBytes);
    if (isProxysOwn(response.status, response.headers)) throw proxyRefusal(response.status, response.status >= 500);
    return { ...response, isRelayed };
  } catch (error) {
    if (error instanceof TransportError) throw error;
    const code = codeOf(error) ?? '';
    const text = messageOf(error);
    const message = text.includes(code) ? text : `${text} (${code})`.trim();
    throw new TransportError(message, maybeSent, PERMANENT_CODES.test(code));
  }
}

function watchConnection(outgoing: ClientRequest, onConnected: () => void): void {
  outgoing.once('socket', (socket) => {
    if ('encrypted' in socket && !outgoing.reusedSocket) socket.once('secureConnect', onConnected);
    else if (socket.connecting) socket.once('connect', onConnected);
    else onConnected();
  });
}

function exchange(outgoing: ClientRequest, request: HttpRequest, maxBytes: number): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    // A timeout of 0 lifts the agent's own, which is meant for idle connections.
    outgoing.setTimeout(request.stallMs ?? 0, () => {
      if (!request.stallMs) return;
      const stalled = new Error(`no answer for ${request.stallMs / 1000} s`);
      reject(stalled);
      outgoing.destroy(stalled);
    });
    outgoing.on('error', reject);
    // The agent would pass the proxy's refusal of a tunnel on as the server's answer.
    outgoing.once('proxyConnect', ({ statusCode }: { statusCode: number }) => {
      if (statusCode !== 200) reject(proxyRefusal(statusCode, false));
    });
    outgoing.once('response', (incoming) => {
      const chunks: Buffer[] = [];
      let size = 0;
      incoming.on('data', (chunk: Buffer) => {
        size += chunk.length;
        chunks.push(chunk);
        if (size <= maxBytes) return;
        reject(tooLarge(maxBytes));
        outgoing.destroy();
      });
      incoming.on('error', reject);
      incoming.once('end', () => {
        const { statusCode: status = 0, headers } = incoming;
        decompress(incoming, Buffer.concat(chunks), maxBytes).then(
          (body) => resolve({ status, headers, body }),
          reject,
        );
      });
    });
    outgoing.end(request.body);
  });
}

async function decompress(incoming: IncomingMessage, body: Buffer, maxBytes: number): Promise<Buffer> {
  if (body.length === 0 || !/gzip|deflate/i.test(incoming.headers['content-encoding'] ?? '')) return body;
  const { unzipSync } = await import('node:zlib');
  try {
    return unzipSync(body, { maxOutputLength: maxBytes });
  } catch (error) {
    throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(maxBytes) : error;
  }
}

function proxyRefusal(status: number, maybeSent: boolean): TransportError {
  return new TransportError(
    `a proxy answered ${status} in the server's place`,
    maybeSent,
    status < 500 && status !== 429,
  );
}

function tooLarge(maxBytes: number): TransportError {
  return new TransportError(`the response is larger than the limit of ${maxBytes / 2 ** 20} MiB`, true, true);
}
