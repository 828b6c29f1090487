import { HOOKS_RECEIVER } from '../../src/model/index.ts';
import { startApi } from './api.ts';
import { simulate } from './simulator.ts';
import { compileClean, crud, integer, openapi, readOnly, string, thing } from './specs.ts';

export const THING = thing({
  name: string,
  sizeGb: integer,
  serial: readOnly(),
  token: { ...readOnly(), format: 'password' },
});

/** A provider in this process whose hooks are these functions, which spares bundling them. */
export async function withHooks(hooks, { paths = crud('/things', THING), root, config, settings, ...habits } = {}) {
  const api = await startApi(habits);
  const { model } = await compileClean(openapi(paths, root), { edition: 2, ...config });
  const name = `hooks ${api.host}`;
  globalThis[name] = hooks;
  const map = JSON.stringify({ version: 3, sources: [], names: [], mappings: '' });
  const tf = await simulate(model, api.url, settings, { code: `${HOOKS_RECEIVER}(globalThis['${name}'])`, map });
  return { api, tf, held: (id = 1) => api.objects.get(`/things/${id}`) };
}

/** The same, for hooks of `things` alone. */
export const withThingHooks = (things, options = undefined) => withHooks({ resources: { things } }, options);
