import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Analysis, VerifySettings } from '../compiler/analysis.ts';
import { suggestion } from '../compiler/names.ts';
import { InputError } from '../errors.ts';
import { writeFile } from '../files.ts';
import { canBeDeleted, type Resource, variableFor } from '../model/index.ts';
import { devOverrides, writeDevProvider } from '../release/dev.ts';
import { inheritedVariables } from './environment.ts';
import { type Bench, type Result, Trial } from './trial.ts';
import { type Created, createArguments, linksOf, parentsFirst, updateArguments } from './values.ts';

export interface VerifyRequest {
  analysis: Analysis;
  name: string;
  endpoint: string;
  /** Provider arguments, beside those in the environment. */
  settings: Map<string, string>;
  /** Only these resources, and the parents that they need. */
  only?: string[];
  /** Secrets of the caller's own. A variable that holds one is not passed on. */
  withheld?: string[];
  progress: (message: string) => void;
}

/** The resources that would be tried, parents first. Throws on a request that cannot be carried out. */
export function resourcesToVerify({
  analysis: { model, verify },
  endpoint,
  settings,
  only,
}: VerifyRequest): Resource[] {
  if (!/^https?:\/\//.test(endpoint) || !URL.canParse(endpoint))
    throw new InputError('The endpoint must be an http or https URL, base path included.');
  const check = (given: Iterable<string>, known: string[], what: string): void => {
    const unknown = [...given].find((name) => !known.includes(name));
    if (unknown !== undefined)
      throw new InputError(`There is no ${what} ${JSON.stringify(unknown)}.${suggestion(unknown, known)}`);
  };
  check(
    settings.keys(),
    model.provider.arguments.filter(({ type }) => type.kind !== 'map').map(({ name }) => name),
    'provider argument',
  );
  check(
    only ?? [],
    model.resources.map(({ name }) => name),
    'resource',
  );
  for (const { name, schema } of model.resources) {
    check(
      Object.keys({ ...verify[name]?.create, ...verify[name]?.update }),
      schema.attributes.map((attribute) => attribute.name),
      `attribute of ${name} called`,
    );
  }
  const ordered = parentsFirst(model);
  const wanted = new Set(only ?? ordered.map(({ name }) => name));
  for (const resource of ordered.toReversed())
    if (wanted.has(resource.name)) for (const link of linksOf(resource, model)) wanted.add(link.resource);
  return ordered.filter(({ name }) => wanted.has(name));
}

/** Why a resource is not tried. What could not be undone is tried only if the config gives values for it. */
function reasonToSkip(resource: Resource, settings: VerifySettings, created: Created): string | undefined {
  const { name, identifier, operations, parents = [], schema } = resource;
  if (settings.skip) return 'the config file skips it';
  const missing = parents.find(
    (parent) => !created.has(parent.resource) && settings.create?.[parent.attribute] === undefined,
  );
  if (missing) return `its parent ${missing.resource} was not created`;
  if (settings.create) return undefined;
  const optIn = `; to try it, give resources.${name}.verify.create`;
  // What belongs to a parent that was made for this goes with that parent.
  if (parents.length > 0) return undefined;
  if (!identifier) return `it would change settings that exist already${optIn}`;
  if (!canBeDeleted(resource)) return `it could not be deleted afterwards${optIn}`;
  const chosen = schema.attributes.find(
    (attribute) =>
      operations.create.pathAttributes.includes(attribute.name) && attribute.name === (identifier.attribute ?? 'id'),
  )?.type;
  const canBeUnique = !chosen || (chosen.kind === 'string' && !chosen.enum && !chosen.numeric && !chosen.format);
  return canBeUnique ? undefined : `it could overwrite an object that exists${optIn}`;
}

/** Takes each resource through create, plan, update and import, then destroys all that was made, children first. */
export async function verify(request: VerifyRequest): Promise<Result[]> {
  const resources = resourcesToVerify(request);
  const folder = mkdtempSync(join(tmpdir(), 'openapi-provider-verify-'));
  const trials: Trial[] = [];
  const interruption = new AbortController();
  const interrupt = (): void => {
    interruption.abort();
    request.progress('Stopping after this step, then cleaning up');
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    const bench = await prepare(request, folder);
    const created: Created = new Map();
    for (const resource of resources) {
      const trial = new Trial(resource, bench);
      trials.push(trial);
      await exercise(trial, resource, request, created, interruption.signal);
    }
  } finally {
    for (const trial of trials.toReversed()) {
      if (trial.state) request.progress(`Destroying ${trial.result.resource}`);
      await trial.destroy();
    }
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    rmSync(folder, { recursive: true, force: true });
  }
  return trials.map(({ result }) => result);
}

export const INTERRUPTED = 'interrupted';

async function exercise(
  trial: Trial,
  resource: Resource,
  { analysis, progress }: VerifyRequest,
  created: Created,
  signal: AbortSignal,
): Promise<void> {
  const { model } = analysis;
  const settings = analysis.verify[resource.name] ?? {};
  const tag = `tf${randomBytes(3).toString('hex')}`;
  trial.result.skipped = reasonToSkip(resource, settings, created);
  if (trial.result.skipped) return;
  const update = (): Promise<boolean> | boolean => {
    const changes = updateArguments(resource, model, trial.state ?? {}, settings, tag);
    return changes ? trial.update(changes) : true;
  };
  const steps = {
    create: () => trial.create(createArguments(resource, model, created, settings, tag)),
    plan: () => trial.plan(),
    update,
    import: () => trial.import(),
  };
  for (const [step, run] of Object.entries(steps)) {
    if (signal.aborted) {
      trial.result.skipped = INTERRUPTED;
      return;
    }
    progress(`${resource.name}: ${step}`);
    if (!(await run()) && step === 'create') return;
    created.set(resource.name, trial.state ?? {});
  }
}

async function prepare(request: VerifyRequest, folder: string): Promise<Bench> {
  const { analysis, name, endpoint, settings, withheld = [] } = request;
  const source = `verify.invalid/local/${name}`;
  const [providerFolder, cliConfig] = [join(folder, '.provider'), join(folder, '.terraformrc')];
  await writeDevProvider(analysis, name, providerFolder);
  writeFile(cliConfig, devOverrides(source, providerFolder));
  const inherited = inheritedVariables(process.env, analysis.model, name, withheld);
  const given = [...settings, ['endpoint', endpoint]].map(([argument = '', value]) => [
    variableFor(name, argument),
    value,
  ]);
  const env = {
    ...Object.fromEntries([...inherited, ...given]),
    TF_CLI_CONFIG_FILE: cliConfig,
    CHECKPOINT_DISABLE: '1',
  };
  return { providerName: name, source, folder, env };
}
