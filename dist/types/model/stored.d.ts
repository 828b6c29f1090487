import { type Model } from './model.js';
/** A model that a release carried, or what is wrong with it. Migrations from earlier formats belong here. */
export declare function openModel(stored: unknown): Model | {
    problem: string;
};
