/** A failure that is the user's to fix. It is printed as its message alone, which names the place and the fix. */
export declare class UserError extends Error {
    /** 1: a rule is broken or a step failed. 2: wrong usage or unreadable input. */
    readonly exitCode: 1 | 2;
    constructor(message: string, exitCode?: 1 | 2);
}
/** Wrong usage, or input that cannot be read. */
export declare class InputError extends UserError {
    constructor(message: string);
}
export declare function messageOf(error: unknown): string;
/** The `code` of a system error, such as `ENOENT`. */
export declare function codeOf(error: unknown): string | undefined;
