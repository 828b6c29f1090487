// The API that openapi.yaml describes, in memory. Like many real ones it has a habit that its spec omits: it sorts tags.
import { createServer, type Server } from 'node:http';
import { text } from 'node:stream/consumers';

export const API_KEY = 'bookshop-key';

type Stored = { id: number; tags?: string[] };

export function createBookshop(log: (line: string) => void): Server {
  const objects = new Map<string, Stored>();
  let lastId = 0;

  function save(path: string, id: number, body: string): Stored {
    const sent = JSON.parse(body) as Stored;
    const stored = { ...sent, id, tags: sent.tags?.toSorted() };
    objects.set(path, stored);
    return stored;
  }

  function answer(method: string, path: string, body: string): [status: number, content?: unknown] {
    const held = objects.get(path);
    if (/\/(shelves|books)$/.test(path)) {
      if (method === 'POST') return [201, save(`${path}/${++lastId}`, lastId, body)];
      return [200, [...objects].filter(([key, { id }]) => key === `${path}/${id}`).map(([, object]) => object)];
    }
    if (!held) return [404, { message: 'There is no such object.' }];
    if (method === 'DELETE') objects.delete(path);
    return method === 'DELETE' ? [204] : [200, method === 'PUT' ? save(path, held.id, body) : held];
  }

  return createServer(async (request, response) => {
    const { method = '', url = '', headers } = request;
    const body = await text(request);
    const [status, content] =
      headers['x-api-key'] === API_KEY ? answer(method, url, body) : [401, { message: 'Wrong key.' }];
    if (method !== 'GET') log(`${method} ${url} ${body}`.trim());
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(content));
  });
}
