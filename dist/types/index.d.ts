import type { AnalyseOptions, Analysis } from './compiler/analysis.js';
export type { AnalyseOptions, Analysis, Card, Finding, Severity } from './compiler/analysis.js';
export { InputError, UserError } from './errors.js';
export type { Attribute, DataSource, Model, Operation, Provider, Resource, ValueType } from './model/index.js';
export { type Change, type Diff, diffModels } from './report/diff.js';
export { renderDocs } from './report/docs.js';
/** Reads and compiles a spec. Input that cannot be read throws an `InputError`; anything else is a finding. */
export declare const analyse: (options: AnalyseOptions) => Promise<Analysis>;
