/** What a pattern concluded, for `check` to print. */
export interface Inference {
  claim: string;
  /** What speaks for it. What speaks against it starts with "although". */
  evidence: string[];
}

export interface Proposal<T> extends Inference {
  value: T;
}

export interface Weight {
  weight: number;
  evidence: string[];
}

/** A fact that may hold of a candidate, and how much it then counts. A negative weight speaks against. */
export type Clue<Subject> = [weight: number, evidence: string, holds: (subject: Subject) => unknown];

/** Of those in `oneOf`, which are grades of the same fact, only the first counts. */
export type Clues<Subject> = (Clue<Subject> | { oneOf: Clue<Subject>[] })[];

/** Adds up the clues that hold. */
export function weigh<Subject>(subject: Subject, clues: Clues<Subject>): Weight {
  const result: Weight = { weight: 0, evidence: [] };
  for (const entry of clues) {
    const clue = Array.isArray(entry) ? entry[2](subject) && entry : entry.oneOf.find(([, , holds]) => holds(subject));
    if (!Array.isArray(clue)) continue;
    const [weight, evidence] = clue as Clue<Subject>;
    result.weight += weight;
    result.evidence.push(weight < 0 ? `although ${evidence}` : evidence);
  }
  return result;
}

/** The first of the heaviest, if it weighs at least `least`. */
export function heaviest<T extends Weight>(candidates: T[], least: number): T | undefined {
  return candidates.reduce<T | undefined>(
    (best, candidate) => (candidate.weight >= least && (!best || candidate.weight > best.weight) ? candidate : best),
    undefined,
  );
}

/** As `heaviest`, where a tie is no answer. */
export function soleHeaviest<T extends Weight>(candidates: T[], least: number): T | undefined {
  const best = heaviest(candidates, least);
  return candidates.some((other) => other !== best && other.weight === best?.weight) ? undefined : best;
}

/** Collects the proposals that were taken for one resource. */
export class Inferences {
  readonly all: Inference[] = [];

  take<T>(proposal: Proposal<T>): T;
  take<T>(proposal: Proposal<T> | undefined): T | undefined;
  take<T>(proposal: Proposal<T> | undefined): T | undefined {
    if (proposal && proposal.evidence.length > 0 && !this.all.some(({ claim }) => claim === proposal.claim))
      this.all.push({ claim: proposal.claim, evidence: proposal.evidence });
    return proposal?.value;
  }

  /** For a proposal that may come to nothing: `results` are what was made of it. */
  takeIfAny<T>(proposal: Proposal<unknown>, results: T[]): T[] {
    if (results.length > 0) this.take(proposal);
    return results;
  }
}
