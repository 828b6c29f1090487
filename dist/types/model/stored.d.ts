import { type Model } from './model.js';
/** A model of any earlier format, in today's. Format 1 had no steps: its main calls were all that there was. */
export declare function migrated(model: Model): Model;
/** A model that a release carried, or what is wrong with it. */
export declare function openModel(stored: unknown): Model | {
    problem: string;
};
