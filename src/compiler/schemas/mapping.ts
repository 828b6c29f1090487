import type { Place } from '../../spec/raw.ts';
import type { Schema } from '../../spec/schema.ts';
import type { Config } from '../config/schema.ts';
import type { Report } from '../findings.ts';
import { Inferences } from '../patterns/proposal.ts';
import type { Rule } from '../rules/rule.ts';
import type { Overrides } from './overrides.ts';

/** One value as each message describes it. */
export interface Views {
  create?: Schema;
  update?: Schema;
  read?: Schema;
  /** The answer to create. */
  created?: Schema;
}

export interface Position {
  /** API keys from the top. */
  keys: string[];
  /** The identities of the schemas above, to notice recursion. */
  ancestors: string[];
  inCollection: boolean;
}

export const TOP: Position = { keys: [], ancestors: [], inCollection: false };

export type Side = 'input' | 'output';

export function sideOf(views: Views): Side {
  return (views.create ?? views.update) ? 'input' : 'output';
}

/** The view that decides the type: what is sent comes before what is answered. */
export function leading(views: Views): Schema | undefined {
  return views.create ?? views.update ?? views.read ?? views.created;
}

export function mapViews(views: Views, step: (schema: Schema) => Schema | undefined): Views {
  const { create, update, read, created } = views;
  return {
    create: create && step(create),
    update: update && step(update),
    read: read && step(read),
    created: created && step(created),
  };
}

/** Thrown to end an attempt that has made too many attributes. */
export const OVER_BUDGET = Symbol('over budget');

/** One attempt at mapping a resource's schemas, at given depths. Its reports count only if it is kept. */
export class Mapping {
  readonly config: Config;
  readonly overrides: Overrides;
  /** What one object is called in the API's own words. */
  readonly thing: string;
  readonly depths: Record<Side, number>;
  readonly reports: Report[] = [];
  readonly inferences = new Inferences();
  readonly #left: Record<Side, number>;

  constructor(config: Config, overrides: Overrides, thing: string, depths: Record<Side, number>) {
    this.config = config;
    this.overrides = overrides;
    this.thing = thing;
    this.depths = depths;
    this.#left = { input: config.max_attributes, output: config.max_attributes / 5 };
  }

  /** Counts one attribute. Those at the top are always kept. */
  spend(side: Side, depth: number): void {
    if (depth <= 1) return;
    this.#left[side] -= 1;
    if (this.#left[side] < 0) throw OVER_BUDGET;
  }

  report(rule: Rule, place: Place, message: string): void {
    this.reports.push({ rule, place, message });
  }
}
