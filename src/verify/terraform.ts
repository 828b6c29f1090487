import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, UserError } from '../errors.ts';
import { writeFile } from '../files.ts';
import type { Json } from '../model/index.ts';

export interface Message {
  summary: string;
  detail: string;
}

export interface Run {
  ok: boolean;
  errors: Message[];
  warnings: Message[];
  /** What a plan would do, such as `update`. An import alone is not listed. */
  actions: string[];
}

interface Event {
  type?: string;
  diagnostic?: { severity: string; summary: string; detail?: string };
  change?: { action: string };
}

/** A folder in which the real Terraform manages one object. */
export class Workspace {
  readonly #folder: string;
  readonly #env: NodeJS.ProcessEnv;

  constructor(folder: string, env: NodeJS.ProcessEnv) {
    this.#folder = folder;
    this.#env = env;
  }

  write(configuration: string): void {
    writeFile(join(this.#folder, 'main.tf'), configuration);
  }

  run(command: 'plan' | 'apply' | 'destroy', ...flags: string[]): Promise<Run> {
    const args = [command, '-json', '-input=false', ...(command === 'plan' ? [] : ['-auto-approve']), ...flags];
    return new Promise((resolve, reject) => {
      // In a process group of its own, so that Ctrl-C lets the step finish and what it made can be cleaned up.
      const child = spawn('terraform', args, {
        cwd: this.#folder,
        env: this.#env,
        detached: process.platform !== 'win32',
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      let output = '';
      let complaints = '';
      child.stdout.setEncoding('utf8').on('data', (text: string) => {
        output += text;
      });
      child.stderr.setEncoding('utf8').on('data', (text: string) => {
        complaints += text;
      });
      child.on('error', (error) =>
        reject(
          codeOf(error) === 'ENOENT'
            ? new UserError('verify needs Terraform. Install it, and put "terraform" on PATH.', 2)
            : error,
        ),
      );
      child.on('close', (code) => resolve(runOf(code === 0, output, complaints)));
    });
  }

  /** The object's attributes in state, if there is one. */
  attributes(): { [name: string]: Json } | undefined {
    const file = join(this.#folder, 'terraform.tfstate');
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const state = JSON.parse(text || '{}') as {
      resources?: { instances: { attributes: { [name: string]: Json } }[] }[];
    };
    return state.resources?.[0]?.instances[0]?.attributes;
  }
}

function runOf(ok: boolean, output: string, complaints: string): Run {
  const events = output
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line) as Event);
  const messages = (severity: string): Message[] =>
    events.flatMap(({ diagnostic }) =>
      diagnostic?.severity === severity ? [{ summary: diagnostic.summary, detail: diagnostic.detail ?? '' }] : [],
    );
  const errors = messages('error');
  const actions = events.flatMap(({ type, change }) =>
    type === 'planned_change' && change && !['import', 'noop'].includes(change.action) ? [change.action] : [],
  );
  return {
    ok,
    actions,
    warnings: messages('warning'),
    errors: ok || errors.length > 0 ? errors : [{ summary: 'Terraform failed', detail: complaints.trim() }],
  };
}
