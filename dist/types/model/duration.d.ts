export declare const DURATION_HELP = "a duration such as 90s, 20.5m or 2h45m";
/** Milliseconds, or undefined when the text is no duration. */
export declare function parseDuration(text: string): number | undefined;
