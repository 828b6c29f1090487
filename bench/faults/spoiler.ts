import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { listenOnLoopback } from '../wide-api.ts';

/** All but the first two let the API carry the call out. */
const FAULTS = ['throttle', 'refuse', 'fail', 'stall', 'cut'] as const;

export interface Call {
  method: string;
  path: string;
  body: string;
  headers: { [name: string]: string | string[] | undefined };
  /** Its answer will not arrive. */
  isSpoiled: boolean;
}

export interface Answer {
  status: number;
  text: string;
  headers?: { [name: string]: string };
}

export interface Spoiler {
  host: string;
  tally: { calls: number; faults: number };
  close(): void;
}

/** A loopback server that spoils one call in five, and has `answer` carry out the rest. */
export async function startSpoiler(
  firstSeed: number,
  answer: (call: Call) => Answer | Promise<Answer>,
): Promise<Spoiler> {
  let seed = firstSeed;
  const random = (): number => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const tally = { calls: 0, faults: 0 };
  const server = createServer(async (request, response) => {
    const { method = 'GET', url: path = '', headers } = request;
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const fault = random() < 0.2 ? FAULTS[Math.floor(random() * FAULTS.length)] : undefined;
    tally.calls += 1;
    if (fault) tally.faults += 1;
    if (fault === 'throttle' || fault === 'refuse')
      return void response.writeHead(fault === 'throttle' ? 429 : 503, { 'retry-after': '0' }).end();
    const given = await answer({ method, path, body, headers, isSpoiled: fault !== undefined });
    if (fault === 'cut') response.destroy();
    else if (fault === 'fail') response.writeHead(502).end('Bad gateway');
    else if (!fault) response.writeHead(given.status, given.headers).end(given.text);
  });
  return { host: await listenOnLoopback(server), tally, close: () => server.closeAllConnections() };
}
