// Applies objects through a proxy that spoils one call in five, is interrupted part-way, and applies until done.
// `npm run bench:faults -- [SEED] [--keyed | --steps]`. `--keyed`: the create takes an idempotency key. `--steps`: each object takes many calls.
import { parseArgs } from 'node:util';
import { spoilPlain } from './faults/plain.ts';
import { spoilStepped } from './faults/stepped.ts';

const options = { keyed: { type: 'boolean' }, steps: { type: 'boolean' } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const seed = Number(positionals[0] ?? 1);
const isSound = await (values.steps ? spoilStepped(seed) : spoilPlain(seed, values.keyed === true));
if (!isSound) process.exitCode = 1;
