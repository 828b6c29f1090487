import { simulate } from './simulator.ts';
import { answers, compileClean, integer, list, object, openapi, parameter, string } from './specs.ts';

const PARALLELISM = 10;

/** Works through `items` as Terraform does, ten at a time, and gives the results in their order. */
export async function inParallel(items, work) {
  const [results, waiting] = [[], [...items.entries()]];
  const worker = async () => {
    for (let next = waiting.shift(); next; next = waiting.shift()) results[next[0]] = await work(next[1], next[0]);
  };
  await Promise.all(Array.from({ length: PARALLELISM }, worker));
  return results;
}

/** The list of `crud`, in pages. */
export const pagedList = (item, ...parameters) => ({
  ...answers(object({ results: list(item), next: string, total: integer })),
  parameters: [parameter('page', 'query', { schema: { ...integer, default: 1 } }), ...parameters],
});

/** Serves `pagedList`. `show` changes an object for the list, and `before` is told of each page that is asked for. */
export function servePages(api, { size = 100, show = (own) => own, before = () => {}, hasTotal = false } = {}) {
  return api.on('GET /things', ({ query }) => {
    const [page, length] = [Number(query.page ?? 1), Number(query.per_page ?? size)];
    before(page);
    const all = [...api.objects.values()];
    const results = all.slice((page - 1) * length, page * length).map((own) => show(structuredClone(own)));
    const next = page * length < all.length ? `/things?${new URLSearchParams({ ...query, page: page + 1 })}` : null;
    return { body: { results, next, total: hasTotal ? all.length : undefined } };
  });
}

/** Many objects of one resource. Each run has a provider that was just configured, as under Terraform. */
export async function estate(api, paths, config = {}) {
  const settings = {};
  const { model } = await compileClean(openapi(paths), { edition: 2, ...config });
  const first = await simulate(model, api.url, settings);
  const members = [];
  async function run(given, work) {
    for (const key of Object.keys(settings)) delete settings[key];
    Object.assign(settings, given);
    await first.restart();
    api.forget();
    return work();
  }
  return {
    first,
    members,
    run,
    apply: (configs, given = {}) =>
      run(given, () =>
        inParallel(configs, (json, index) => {
          members[index] ??= first.another();
          return members[index].apply(json);
        }),
      ),
    /** For each of `order`: what the plan would change, the refreshed state and the warnings. State stays as it was. */
    plan: (configs, given = {}, order = [...configs.keys()]) =>
      run(given, () =>
        inParallel(order, async (index) => {
          const member = members[index];
          const restore = member.checkpoint();
          const change = await member.plan(configs[index]);
          const result = { change, state: member.state(), warnings: member.warnings() };
          restore();
          return result;
        }),
      ),
  };
}

export const named = (count, more = {}) =>
  Array.from({ length: count }, (_, index) => ({ name: `n${index}`, ...more }));
export const changedIn = (plans) => plans.flatMap(({ change }, index) => (change === undefined ? [] : index));
