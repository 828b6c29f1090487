/** Undefined for a pattern in a dialect that JavaScript would refuse or misread. */
export declare function compilePattern(pattern: string): RegExp | undefined;
/** A pattern may backtrack for hours, and only a script can be given a time limit. Past it, the API is left to judge. */
export declare function breaksPattern(pattern: string, value: string): boolean;
