import { analyse as analyseSpec } from './compiler/analyse.ts';
import type { AnalyseOptions, Analysis } from './compiler/analysis.ts';

export type { AnalyseOptions, Analysis, Card, Finding, Severity } from './compiler/analysis.ts';
export { InputError, UserError } from './errors.ts';
export type { Attribute, DataSource, Model, Operation, Provider, Resource, ValueType } from './model/index.ts';
export { type Change, type Diff, diffModels } from './report/diff.ts';
export { renderDocs } from './report/docs.ts';

/** Reads and compiles a spec. Input that cannot be read throws an `InputError`; anything else is a finding. */
export const analyse: (options: AnalyseOptions) => Promise<Analysis> = analyseSpec;
