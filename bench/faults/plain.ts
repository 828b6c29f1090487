import { startWideApi } from '../wide-api.ts';
import { wideSpec } from '../wide-spec.ts';
import { writeProvider, writeWorkspace } from '../workspace.ts';
import { Applier } from './applier.ts';
import { startSpoiler } from './spoiler.ts';

const OBJECTS = 500;

/** Objects of one call each. `isKeyed`: the create takes an idempotency key. Returns whether nothing was lost. */
export async function spoilPlain(seed: number, isKeyed: boolean): Promise<boolean> {
  const api = await startWideApi();
  /** The ids of the objects whose create was carried out and not answered. */
  const unanswered = new Set<string>();
  let creates = 0;
  const spoiler = await startSpoiler(seed, async ({ method, path, body, headers, isSpoiled }) => {
    if (method === 'POST' && ++creates === OBJECTS / 2) applier.interrupt();
    const key = { 'idempotency-key': String(headers['idempotency-key'] ?? '') };
    const answer = await fetch(`http://${api.host}${path}`, { method, headers: key, body: body || undefined });
    const text = await answer.text();
    if (isSpoiled && method === 'POST') unanswered.add((JSON.parse(text) as { id: string }).id);
    return { status: answer.status, text };
  });
  const { folder } = await writeProvider(wideSpec(1, spoiler.host, { isKeyed }));
  const resources = `resource "wide_things0_v1" "a" {\n  count = ${OBJECTS}\n  label = "wide_things0_v1.a[\${count.index}]"\n}`;
  const applier = new Applier(writeWorkspace(folder, `provider "wide" {\n  request_timeout = "1s"\n}\n${resources}`));
  const rounds = await applier.untilDone();
  spoiler.close();

  const managed = applier.managedIds();
  const strays = [...api.objects].filter(([id]) => !managed.has(id));
  const unexplained = strays.filter(([id, { label }]) => !(unanswered.has(id) && applier.wasReported(label)));
  const labels = new Set([...managed].map((id) => api.objects.get(id)?.label));
  const lost = unexplained.length + [...managed].filter((id) => !api.objects.has(id)).length;
  const duplicated = unexplained.filter(([, { label }]) => labels.has(label)).length;

  const { calls, faults } = spoiler.tally;
  console.log(`calls: ${calls}; spoiled: ${faults}; applies until an empty plan: ${rounds ?? 'never'}`);
  console.log(`objects in state: ${managed.size} of ${OBJECTS}`);
  console.log(
    `creates whose answer was lost: ${unanswered.size}; extra objects: ${strays.length}; of those, reported as possibly created: ${strays.length - unexplained.length}`,
  );
  console.log(`otherwise lost: ${lost}; duplicated: ${duplicated}`);
  return rounds !== undefined && managed.size === OBJECTS && lost === 0 && !(isKeyed && strays.length > 0);
}
