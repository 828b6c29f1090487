import { join } from 'node:path';
import { canBeDeleted, importIdOf, type Json, type Resource } from '../model/index.ts';
import { DEPARTURE_SUMMARY } from '../provider/reconcile/departures.ts';
import { type Arguments, quote, renderBlock, requiredProviders } from '../report/examples/hcl.ts';
import { likelyFix, type Step } from './advice.ts';
import { type Run, Workspace } from './terraform.ts';

export interface Bench {
  providerName: string;
  source: string;
  folder: string;
  env: NodeJS.ProcessEnv;
}

export interface Result {
  resource: string;
  /** A step that is absent was not reached, or does not apply. */
  steps: Partial<Record<Step, 'ok' | 'failed'>>;
  failures: { step: Step; problem: string; fix: string }[];
  skipped?: string;
  /** What may still exist on the API. */
  leftBehind?: string;
}

function problemOf({ errors }: Run): string {
  return errors.map(({ summary, detail }) => `${summary}. ${detail}`).join(' ');
}

/** One resource, taken through its life by the real Terraform. Each step says whether the next can follow. */
export class Trial {
  readonly result: Result;
  readonly #resource: Resource;
  readonly #bench: Bench;
  readonly #workspace: Workspace;
  #values: Arguments = {};
  #imports = 0;

  constructor(resource: Resource, bench: Bench) {
    this.#resource = resource;
    this.#bench = bench;
    this.#workspace = new Workspace(join(bench.folder, resource.name), bench.env);
    this.result = { resource: resource.name, steps: {}, failures: [] };
  }

  get state(): { [name: string]: Json } | undefined {
    return this.#workspace.attributes();
  }

  get #importId(): string {
    return importIdOf(this.#resource, this.state ?? {});
  }

  #record(step: Step, problem: string | undefined, attribute?: string): boolean {
    this.result.steps[step] = problem === undefined ? 'ok' : 'failed';
    if (problem !== undefined)
      this.result.failures.push({ step, problem, fix: likelyFix(this.#resource, step, problem, attribute) });
    return problem === undefined;
  }

  #configuration(block: string): string {
    return `${requiredProviders(this.#bench.providerName, this.#bench.source)}\n\n${block}\n`;
  }

  #apply(values: Arguments): Promise<Run> {
    const { name, schema } = this.#resource;
    this.#values = values;
    this.#workspace.write(
      this.#configuration(renderBlock(`resource "${this.#bench.providerName}_${name}" "verified"`, values, schema)),
    );
    return this.#workspace.run('apply');
  }

  async #planProblem(): Promise<string | undefined> {
    const run = await this.#workspace.run('plan');
    return !run.ok
      ? problemOf(run)
      : run.actions.length > 0
        ? `Right after apply, Terraform plans to ${run.actions[0]} it again.`
        : undefined;
  }

  /** Plans an import in a folder of its own, with the configuration that Terraform generates for it. */
  #planImport(id: string): Promise<Run> {
    this.#imports += 1;
    const workspace = new Workspace(
      join(this.#bench.folder, `${this.#resource.name}-import-${this.#imports}`),
      this.#bench.env,
    );
    const { providerName } = this.#bench;
    workspace.write(
      this.#configuration(
        `import {\n  to = ${providerName}_${this.#resource.name}.verified\n  id = ${quote(id)}\n  provider = ${providerName}\n}`,
      ),
    );
    return workspace.run('plan', '-generate-config-out=generated.tf');
  }

  async create(values: Arguments): Promise<boolean> {
    const run = await this.#apply(values);
    if (/possibly created/.test(problemOf(run)))
      this.result.leftBehind = 'an object that may have been created without its id being told';
    return this.#record('create', run.ok ? undefined : problemOf(run));
  }

  async plan(): Promise<boolean> {
    return this.#record('plan', await this.#planProblem());
  }

  async update(changes: Arguments): Promise<boolean> {
    const original = this.#values;
    const names = Object.keys(changes);
    const run = await this.#apply({ ...original, ...changes });
    // The provider converges even on an API that ignores an update. Its warning is what tells.
    const ignored = names.find((name) =>
      run.warnings.some(
        ({ summary, detail }) => summary === DEPARTURE_SUMMARY && new RegExp(`^${name}\\b`).test(detail),
      ),
    );
    const problem = !run.ok
      ? problemOf(run)
      : ignored
        ? `The API accepted the update and did not store the new ${ignored}.`
        : await this.#planProblem();
    return this.#record('update', problem, ignored ?? (names.length === 1 ? names[0] : undefined));
  }

  async import(): Promise<boolean> {
    const run = await this.#planImport(this.#importId);
    return this.#record(
      'import',
      !run.ok
        ? problemOf(run)
        : run.actions.length > 0
          ? `With the generated configuration, Terraform plans to ${run.actions[0]} it.`
          : undefined,
    );
  }

  /** Removes whatever was made, and checks that it is gone. */
  async destroy(): Promise<void> {
    if (!this.state) return;
    const id = this.#importId;
    if (!canBeDeleted(this.#resource)) {
      this.result.leftBehind = `${id}, which the API cannot delete`;
      return;
    }
    // If reads are what is broken, a refresh would stand in the way of cleaning up.
    const run = await this.#workspace.run('destroy', '-refresh=false');
    const stillReads = run.ok && this.#resource.identifier !== undefined && (await this.#planImport(id)).ok;
    if (
      !this.#record(
        'destroy',
        !run.ok ? problemOf(run) : stillReads ? 'The API accepted the delete, and the object still reads.' : undefined,
      )
    )
      this.result.leftBehind = id;
  }
}
