import type { Api } from '../spec/api.ts';
import type { Place, Raw } from '../spec/raw.ts';
import type { Settings } from './config/load.ts';
import type { Findings } from './findings.ts';

/** What every step of the compiler reads, and the one thing that it adds to. */
export interface Context extends Settings {
  api: Api;
  findings: Findings;
}

/** Ends the building of one resource or data source. The others go on. */
export class Unbuildable extends Error {
  readonly place: Place;
  readonly fix: string;

  constructor(reason: string, place: Place, fix: string) {
    super(reason);
    this.place = place;
    this.fix = fix;
  }
}

export class BrokenReference extends Unbuildable {
  constructor(reference: Raw) {
    super(
      `$ref ${JSON.stringify(reference.$ref)} leads nowhere`,
      { node: reference, key: '$ref' },
      'Correct the $ref, or add what it points at.',
    );
  }
}

/** A choice that the spec left open. One that is `doubtful` is also a finding. */
export interface Assumption {
  text: string;
  doubtful?: Place;
  /** It holds only if no step finds the new object's id. */
  isAboutNewId?: true;
}
