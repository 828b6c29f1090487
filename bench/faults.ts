// Applies 500 objects through a proxy that spoils one call in five, is interrupted part-way, and applies until done.
// `npm run bench:faults -- [SEED] [--keyed]`. With `--keyed`, the API's create takes an idempotency key.
import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { ensureTerraform } from '../scripts/terraform.ts';
import { listenOnLoopback, startWideApi } from './wide-api.ts';
import { wideSpec } from './wide-spec.ts';
import { writeProvider, writeWorkspace } from './workspace.ts';

const OBJECTS = 500;
const MAX_ROUNDS = 30;
/** All but the first two let the API carry the call out. */
const FAULTS = ['throttle', 'refuse', 'fail', 'stall', 'cut'] as const;

const { values, positionals } = parseArgs({ options: { keyed: { type: 'boolean' } }, allowPositionals: true });
let seed = Number(positionals[0] ?? 1);
function random(): number {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

const api = await startWideApi();
const tally = { calls: 0, faults: 0, creates: 0 };
/** The ids of the objects whose create was carried out and not answered. */
const unanswered = new Set<string>();
let running: ChildProcess | undefined;

const proxy = createServer(async (request, response) => {
  const { method = 'GET', url } = request;
  const body = await text(request).catch(() => undefined);
  if (body === undefined) return;
  const fault = random() < 0.2 ? FAULTS[Math.floor(random() * FAULTS.length)] : undefined;
  tally.calls += 1;
  if (fault) tally.faults += 1;
  if (method === 'POST' && ++tally.creates === OBJECTS / 2) running?.kill('SIGINT');
  if (fault === 'throttle' || fault === 'refuse')
    return void response.writeHead(fault === 'throttle' ? 429 : 503, { 'retry-after': '0' }).end();
  const headers = { 'idempotency-key': String(request.headers['idempotency-key'] ?? '') };
  const answer = await fetch(`http://${api.host}${url}`, { method, headers, body: body || undefined });
  const content = await answer.text();
  if (fault && method === 'POST') unanswered.add((JSON.parse(content) as { id: string }).id);
  if (fault === 'cut') response.destroy();
  else if (fault !== 'stall') response.writeHead(fault ? 502 : answer.status).end(fault ? 'Bad gateway' : content);
});

const { folder } = await writeProvider(wideSpec(1, await listenOnLoopback(proxy), values.keyed));
const resources = `resource "wide_things0_v1" "a" {\n  count = ${OBJECTS}\n  label = "wide_things0_v1.a[\${count.index}]"\n}`;
const workspace = writeWorkspace(folder, `provider "wide" {\n  request_timeout = "1s"\n}\n${resources}`);
const terraform = await ensureTerraform();

/** By address, which is also the object's label: how often the user was told that it was possibly created. */
const reported = new Map<string, number>();
let [rounds, isDone] = [0, false];
while (!isDone && rounds < MAX_ROUNDS) {
  const child = spawn(terraform, ['apply', '-auto-approve', '-json'], {
    ...workspace,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  running = child;
  const events = (await text(child.stdout))
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map(
      (line) =>
        JSON.parse(line) as {
          diagnostic?: { summary: string; address?: string };
          changes?: { operation: string; add: number; change: number };
        },
    );
  for (const { diagnostic: { summary = '', address = '' } = {} } of events)
    if (summary.endsWith('possibly created')) reported.set(address, (reported.get(address) ?? 0) + 1);
  isDone = events.some(({ changes }) => changes?.operation === 'plan' && changes.add + changes.change === 0);
  rounds += 1;
  console.error(`Apply ${rounds}: the API holds ${api.objects.size} objects.`);
}
proxy.closeAllConnections();

const state = JSON.parse(readFileSync(join(workspace.cwd, 'terraform.tfstate'), 'utf8')) as {
  resources: { instances: { attributes: { id: string } }[] }[];
};
const managed = new Set(state.resources[0]?.instances.map(({ attributes }) => attributes.id));
const strays = [...api.objects].filter(([id]) => !managed.has(id));
const wasReported = (label: string): boolean =>
  (reported.set(label, (reported.get(label) ?? 0) - 1).get(label) ?? 0) >= 0;
const unexplained = strays.filter(([id, { label }]) => !(unanswered.has(id) && wasReported(label)));
const labels = new Set([...managed].map((id) => api.objects.get(id)?.label));
const lost = unexplained.length + [...managed].filter((id) => !api.objects.has(id)).length;
const duplicated = unexplained.filter(([, { label }]) => labels.has(label)).length;

console.log(
  `calls: ${tally.calls}; spoiled: ${tally.faults}; applies until an empty plan: ${isDone ? rounds : 'never'}`,
);
console.log(`objects in state: ${managed.size} of ${OBJECTS}`);
console.log(
  `creates whose answer was lost: ${unanswered.size}; extra objects: ${strays.length}; of those, reported as possibly created: ${strays.length - unexplained.length}`,
);
console.log(`otherwise lost: ${lost}; duplicated: ${duplicated}`);
if (!isDone || managed.size !== OBJECTS || lost > 0 || (values.keyed && strays.length > 0)) process.exitCode = 1;
