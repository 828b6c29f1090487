import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { expectedAt, HOOKS_RECEIVER, problemWithHookKey, VERBS, type Verb } from '../../model/index.ts';
import { Failure } from '../diagnostic.ts';
import type { Pack } from '../pack.ts';
import { contained } from './containment.ts';
import { describe, Hook } from './hook.ts';
import { Places } from './places.ts';

export type ObjectHooks = { [verb in Verb]?: Hook };

export interface ProviderHooks {
  request?: Hook;
  response?: Hook;
  resources: Map<string, ObjectHooks>;
}

export interface HookSource {
  filename: string;
  code: string;
  readMap(): string;
}

const UNUSABLE = "The provider's hooks cannot be used";

function evaluate({ filename, code }: HookSource, require: NodeJS.Require): unknown {
  let exported: unknown;
  const parameters = [HOOKS_RECEIVER, 'require', 'module', 'exports', '__filename', '__dirname'];
  const receive = (hooks: unknown): void => {
    exported = hooks;
  };
  compileFunction(code, parameters, { filename })(receive, require, {}, {}, filename, dirname(filename));
  return exported;
}

/** Runs the hooks file, and checks what it exports. A misspelt hook that never ran could cost an object. */
export async function loadHooks(source: HookSource, pack: Pack): Promise<ProviderHooks> {
  const { SourceMap, createRequire } = await import('node:module');
  const isResource = (name: string): boolean => pack.part(`resource ${pack.header.name}_${name}`) !== undefined;
  const places = new Places(source.filename, source.code, () => new SourceMap(JSON.parse(source.readMap())));
  // Terraform prints these inside a sentence of its own, with a final stop.
  const [exported] = await contained(() => [evaluate(source, createRequire(source.filename))]).catch(
    (thrown: unknown) => {
      const place = places.ofError(thrown) ?? 'A package that they import';
      throw new Failure(UNUSABLE, `${place}: ${describe(thrown).replace(/\.$/, '')}`);
    },
  );
  const refusal = (problem: string): Failure =>
    new Failure(UNUSABLE, `${problem} The provider's authors have to correct their hooks file`);

  const membersOf = (value: unknown, path: string[]): Record<string, unknown> => {
    if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Promise)
      throw refusal(expectedAt(path).problem);
    const problem = Object.keys(value)
      .map((key) => problemWithHookKey([...path, key], isResource))
      .find(Boolean);
    if (problem) throw refusal(problem);
    return value as Record<string, unknown>;
  };
  const hookIn = (owner: Record<string, unknown>, path: string[]): Hook | undefined => {
    const [key = '', resource] = path.toReversed();
    const [code, name] = [owner[key], `${key} hook${resource ? ` of ${resource}` : ''}`];
    if (code !== undefined && typeof code !== 'function') throw refusal(expectedAt(path).problem);
    return code && new Hook(name, code as (...args: unknown[]) => unknown, owner, places);
  };

  const top = membersOf(exported, []);
  const resources = Object.entries(membersOf(top.resources ?? {}, ['resources'])).map(([name, value]) => {
    const own = membersOf(value ?? {}, ['resources', name]);
    const hooks = VERBS.map((verb) => [verb, hookIn(own, ['resources', name, verb])]);
    return [name, Object.fromEntries(hooks) as ObjectHooks] as const;
  });
  return {
    request: hookIn(top, ['request']),
    response: hookIn(top, ['response']),
    resources: new Map(resources),
  };
}
