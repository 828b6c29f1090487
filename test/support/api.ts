import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { afterAll } from 'vitest';

const servers = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** Listens on loopback until the test file ends, and returns `host:port`. */
export async function listen(server) {
  servers.push(server);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return `127.0.0.1:${server.address().port}`;
}

function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export async function readRequest(incoming) {
  const bytes = Buffer.concat(await incoming.toArray());
  const [path, query = ''] = incoming.url.split(/\?(.*)/s);
  const { method, headers, socket } = incoming;
  const text = bytes.length > 2 ** 22 ? '' : bytes.toString();
  return {
    method,
    path,
    query: Object.fromEntries(new URLSearchParams(query)),
    rawQuery: query,
    headers,
    bytes,
    text,
    body: parse(text),
    socket,
  };
}

/** A reply is `{ status, headers }` with `body` as JSON or `text` as it stands; or `'cut'`; or `'stall'`. */
export function writeReply(outgoing, reply) {
  if (reply === 'cut') outgoing.socket?.destroy();
  if (typeof reply === 'string') return;
  const { status = 200, headers = {}, body, text = JSON.stringify(body) } = reply;
  outgoing
    .writeHead(status, { ...(body === undefined ? {} : { 'content-type': 'application/json' }), ...headers })
    .end(text);
}

export const NOT_FOUND = { status: 404, body: { message: 'not found' } };

/**
 * A REST API that stores whatever it is sent under any path, and records each request.
 * `store` changes an object on its way in and `view` on its way out; `on` replaces a route.
 */
export async function startApi({ store = (object) => object, view = (object) => object, tls } = {}) {
  const objects = new Map();
  const counters = new Map();
  const routes = [];

  function ordinary({ method, path: written, body }) {
    const path = written.replace(/\/$/, '');
    const held = objects.get(path);
    const save = (at, object, status) => {
      objects.set(at, store(structuredClone(object), at));
      return { status, body: view(structuredClone(objects.get(at)), at) };
    };
    if (method === 'POST' && !held) {
      counters.set(path, (counters.get(path) ?? 0) + 1);
      const id = String(body?.id ?? counters.get(path));
      return save(`${path}/${encodeURIComponent(id)}`, { ...body, id }, 201);
    }
    if (method === 'PUT' || method === 'POST') return save(path, { ...body, id: held?.id }, 200);
    if (held && method === 'PATCH') return save(path, { ...held, ...body }, 200);
    if (held && method === 'DELETE') return objects.delete(path) && { status: 204 };
    if (held) return { body: view(structuredClone(held), path) };
    const members = [...objects].filter(([key]) => key.replace(/\/[^/]*$/, '') === path);
    return members.length > 0 || counters.has(path)
      ? { body: members.map(([key, object]) => view(structuredClone(object), key)) }
      : NOT_FOUND;
  }

  async function handle(incoming, outgoing) {
    const request = await readRequest(incoming);
    api.requests.push(request);
    const matching = routes.filter(({ pattern }) => pattern.test(`${request.method} ${request.path}`));
    const answer = async (index, changed) =>
      index < 0 ? ordinary(changed) : matching[index].handler(changed, (passed = changed) => answer(index - 1, passed));
    writeReply(outgoing, await answer(matching.length - 1, request));
  }

  const patternOf = (route) => (route instanceof RegExp ? route : new RegExp(`^${route.replaceAll('*', '[^/]*')}$`));
  const host = await listen(tls ? createSecureServer(tls, handle) : createServer(handle));
  const api = {
    host,
    url: `${tls ? 'https' : 'http'}://${host}`,
    objects,
    requests: [],
    /** `route` is such as `GET /things/*`. The handler gets the request, and `next` for what would happen without it. Returns its removal. */
    on(route, handler) {
      const entry = { pattern: patternOf(route), handler: typeof handler === 'function' ? handler : () => handler };
      routes.push(entry);
      return () => routes.splice(routes.indexOf(entry), 1);
    },
    /** Gives these replies in turn, and then goes back to normal. */
    first(route, ...replies) {
      return api.on(route, (_, next) => replies.shift() ?? next());
    },
    received: (route) => api.requests.filter(({ method, path }) => patternOf(route).test(`${method} ${path}`)),
    bodies: (route) => api.received(route).map(({ body }) => body),
    writes: () => api.requests.filter(({ method }) => method !== 'GET').map(({ method, path }) => `${method} ${path}`),
    forget: () => api.requests.splice(0),
  };
  return api;
}
