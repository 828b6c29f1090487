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
export type Clues<Subject> = (Clue<Subject> | {
    oneOf: Clue<Subject>[];
})[];
/** Adds up the clues that hold. */
export declare function weigh<Subject>(subject: Subject, clues: Clues<Subject>): Weight;
/** The first of the heaviest, if it weighs at least `least`. */
export declare function heaviest<T extends Weight>(candidates: T[], least: number): T | undefined;
/** As `heaviest`, where a tie is no answer. */
export declare function soleHeaviest<T extends Weight>(candidates: T[], least: number): T | undefined;
/** Collects the proposals that were taken for one resource. */
export declare class Inferences {
    readonly all: Inference[];
    take<T>(proposal: Proposal<T>): T;
    take<T>(proposal: Proposal<T> | undefined): T | undefined;
    /** For a proposal that may come to nothing: `results` are what was made of it. */
    takeIfAny<T>(proposal: Proposal<unknown>, results: T[]): T[];
}
