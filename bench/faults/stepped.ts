import { STEPPED_CONFIG, STEPPED_SPEC, SteppedApi, type SteppedRequest } from '../stepped-api.ts';
import { writeProvider, writeWorkspace } from '../workspace.ts';
import { Applier } from './applier.ts';
import { startSpoiler } from './spoiler.ts';

const OBJECTS = 100;
const PARALLELISM = '-parallelism=25';

const configuration = (host: string): string => `variable "turn" {}
provider "wide" {
  endpoint        = "http://${host}"
  request_timeout = "1s"
}
resource "wide_machines" "a" {
  count    = ${OBJECTS}
  label    = "wide_machines.a[\${count.index}]"
  note     = "note \${var.turn}"
  size     = var.turn
  zone     = "zone \${var.turn}"
  password = "password \${var.turn}"
}`;

/** Objects of many calls each, made, changed and destroyed, with Ctrl-C in each of the three. Returns whether nothing was lost. */
export async function spoilStepped(seed: number): Promise<boolean> {
  const api = new SteppedApi();
  const unanswered = new Set<string>();
  let writesLeft = 0;
  const spoiler = await startSpoiler(seed, ({ method, path, body, headers, isSpoiled }) => {
    if (method !== 'GET' && --writesLeft === 0) applier.interrupt();
    const reply = api.answer({ method, path, headers, body: JSON.parse(body || '{}') as SteppedRequest['body'] });
    if (isSpoiled && method === 'POST' && path === '/machines') unanswered.add([...api.machines.keys()].at(-1) ?? '');
    return { ...reply, text: reply.body ? JSON.stringify(reply.body) : '' };
  });
  const { folder } = await writeProvider(JSON.stringify(STEPPED_SPEC), STEPPED_CONFIG);
  const applier = new Applier(writeWorkspace(folder, configuration(spoiler.host)));
  const phase = (...flags: string[]): Promise<number | undefined> => {
    writesLeft = OBJECTS;
    return applier.untilDone(PARALLELISM, ...flags);
  };

  const rounds = [await phase('-var=turn=1')];
  const made = applier.managedIds();
  const strays = [...api.machines].filter(([id]) => !made.has(id));
  const unexplained = strays.filter(([id, { label }]) => !(unanswered.has(id) && applier.wasReported(label)));
  rounds.push(await phase('-var=turn=2'));
  const right = [...applier.managedIds()].filter((id) => {
    const { note, size, zone, password, status } = api.machines.get(id) ?? {};
    return made.has(id) && String([note, size, zone, password, status]) === 'note 2,2,zone 2,password 2,running';
  });
  const resizes = api.done.filter((name) => name.startsWith('resize'));
  const repeated = resizes.length - new Set(resizes).size;
  rounds.push(await phase('-var=turn=2', '-destroy'));
  const left = [...made].filter((id) => api.machines.has(id)).length;
  spoiler.close();

  const { calls, faults } = spoiler.tally;
  console.log(
    `calls: ${calls}; spoiled: ${faults}; applies to create, change and destroy: ${rounds.map((count) => count ?? 'never').join(', ')}`,
  );
  console.log(
    `objects in state: ${made.size} of ${OBJECTS}; changed in place and running: ${right.length}; resized twice: ${repeated}`,
  );
  console.log(
    `creates whose answer was lost: ${unanswered.size}; extra objects: ${strays.length}; of those, reported as possibly created: ${strays.length - unexplained.length}`,
  );
  console.log(`otherwise lost: ${unexplained.length}; left after destroy: ${left}`);
  return !rounds.includes(undefined) && right.length === OBJECTS && unexplained.length + repeated + left === 0;
}
