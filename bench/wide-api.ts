import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Returns `host:port`. The server does not keep the process alive. */
export async function listenOnLoopback(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The API of `wideSpec`, in memory. Its objects are keyed by id. */
export async function startWideApi(): Promise<{ host: string; objects: Map<string, { label: string }> }> {
  const objects = new Map<string, { label: string }>();
  const idsByKey = new Map<string, string>();
  let lastId = 0;
  const server = createServer((request, response) => {
    let body = '';
    request.on('data', (chunk: Buffer) => {
      body += chunk;
    });
    request.on('end', () => {
      const key = String(request.headers['idempotency-key'] ?? '');
      const id = request.url?.split('/')[3] ?? idsByKey.get(key) ?? String(++lastId);
      if (key) idsByKey.set(key, id);
      response.statusCode = request.method === 'POST' || objects.has(id) ? 200 : 404;
      if (response.statusCode === 200 && body !== '') objects.set(id, { ...JSON.parse(body), id });
      if (request.method === 'DELETE') objects.delete(id);
      response.end(JSON.stringify(objects.get(id) ?? {}));
    });
  });
  return { host: await listenOnLoopback(server), objects };
}
