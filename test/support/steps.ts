import { startApi } from './api.ts';
import { simulateSpec } from './simulator.ts';
import { openapi } from './specs.ts';

export const PATH = '/things/1';

/** A provider for `paths` on an API that stores what it is sent. `entry` is the config of `things`. */
export async function start(paths, entry = undefined, { config, settings, root, ...habits } = {}) {
  const api = await startApi(habits);
  const tf = await simulateSpec(
    openapi(paths, root),
    api,
    { resources: entry && { things: entry }, ...config },
    settings,
  );
  return { api, tf, held: () => api.objects.get(PATH) };
}

/** The next reads of the object show these statuses in turn, and then the last. `null`: it is gone. */
export function showStatuses(api, ...statuses) {
  return api.on(`GET ${PATH}`, async (_, next) => {
    const status = statuses.length > 1 ? statuses.shift() : statuses[0];
    const reply = await next();
    return status === null ? { status: 404, body: {} } : { ...reply, body: { ...reply.body, status } };
  });
}

export const within = (duration) => ({ timeouts: { default: duration } });
export const callsOf = (api) => api.requests.map(({ method, path }) => `${method} ${path}`);
