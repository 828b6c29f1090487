import type { ListType, NumberType, StringType } from './attribute.js';
/** What is wrong with a value, as the end of a sentence that never quotes the value. */
export declare function stringViolation(type: StringType, value: string): string | undefined;
export declare function numberViolation(type: NumberType, value: number): string | undefined;
export declare function lengthViolation(type: ListType, length: number): string | undefined;
