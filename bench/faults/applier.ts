import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ensureTerraform } from '../../scripts/terraform.ts';
import type { Workspace } from '../workspace.ts';

const MAX_ROUNDS = 30;

interface Event {
  diagnostic?: { summary: string; address?: string };
  changes?: { operation: string; add: number; change: number; remove: number };
}

/** Applies a workspace again and again, as its operator would. */
export class Applier {
  readonly #workspace: Workspace;
  /** By address: how often the user was told that it was possibly created. */
  readonly #reported = new Map<string, number>();
  #running: ChildProcess | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  interrupt(): void {
    this.#running?.kill('SIGINT');
  }

  /** The number of applies until a plan was empty, or undefined if none was. */
  async untilDone(...flags: string[]): Promise<number | undefined> {
    const terraform = await ensureTerraform();
    for (let round = 1; round <= MAX_ROUNDS; round += 1) {
      const child = spawn(terraform, ['apply', '-auto-approve', '-json', ...flags], {
        ...this.#workspace,
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      this.#running = child;
      const lines = (await text(child.stdout)).split('\n').filter((line) => line.startsWith('{'));
      const events = lines.map((line) => JSON.parse(line) as Event);
      for (const { diagnostic: { summary = '', address = '' } = {} } of events)
        if (summary.endsWith('possibly created')) this.#reported.set(address, (this.#reported.get(address) ?? 0) + 1);
      console.error(`Apply ${round}: ${this.managedIds().size} objects in state.`);
      const isFailed = child.exitCode !== 0 && events.some(({ diagnostic }) => diagnostic?.address);
      if (
        !isFailed &&
        events.some(
          ({ changes }) => changes?.operation === 'plan' && changes.add + changes.change + changes.remove === 0,
        )
      )
        return round;
    }
    return undefined;
  }

  /** Uses up one of the times that the user was told of this address. */
  wasReported(address: string): boolean {
    const times = this.#reported.get(address) ?? 0;
    this.#reported.set(address, times - 1);
    return times > 0;
  }

  managedIds(): Set<string> {
    const { resources } = JSON.parse(readFileSync(join(this.#workspace.cwd, 'terraform.tfstate'), 'utf8')) as {
      resources: { instances: { attributes: { id: string } }[] }[];
    };
    return new Set(resources[0]?.instances.map(({ attributes }) => attributes.id));
  }
}
