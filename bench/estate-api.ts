import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { listenOnLoopback } from './wide-api.ts';

const PAGE = 100;

export interface EstateApi {
  host: string;
  calls: number;
  /** While set, each call takes `latencyMs`, and those beyond `perSecond` are refused. */
  ration?: { latencyMs: number; perSecond: number };
}

/** The API of `wideSpec`'s first type, with its list, in memory. */
export async function startEstateApi(): Promise<EstateApi> {
  const objects = new Map<string, object>();
  const window = { second: 0, used: 0 };
  let lastId = 0;
  function answer(method: string | undefined, url: URL, body: string): [number, object] {
    const id = url.pathname.split('/')[3];
    if (id === undefined && method === 'GET') {
      const page = Number(url.searchParams.get('page') ?? 1);
      const results = [...objects.values()].slice((page - 1) * PAGE, page * PAGE);
      return [200, { results, next: page * PAGE < objects.size ? `${url.pathname}?page=${page + 1}` : null }];
    }
    const own = id ?? String(++lastId);
    if (id !== undefined && !objects.has(id)) return [404, {}];
    if (body !== '') objects.set(own, { ...objects.get(own), ...JSON.parse(body), id: own });
    if (method === 'DELETE') objects.delete(own);
    return [200, objects.get(own) ?? {}];
  }
  const server = createServer(async (request, response) => {
    api.calls += 1;
    const [body, { ration }] = [await text(request), api];
    if (ration) {
      const second = Math.floor(Date.now() / 1000);
      Object.assign(window, { second, used: second === window.second ? window.used + 1 : 1 });
      const remaining = ration.perSecond - window.used;
      response.setHeader('x-ratelimit-remaining', Math.max(remaining, 0)).setHeader('x-ratelimit-reset', second + 1);
      await sleep(ration.latencyMs);
      if (remaining < 0) return response.writeHead(429).end();
    }
    const [status, json] = answer(request.method, new URL(request.url ?? '', 'http://api'), body);
    return response.writeHead(status).end(JSON.stringify(json));
  });
  const api: EstateApi = { host: await listenOnLoopback(server), calls: 0 };
  return api;
}
