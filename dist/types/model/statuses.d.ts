export type StatusSense = 'busy' | 'leaving' | 'left' | 'maybe busy' | 'failed' | 'person' | 'settled';
/** `PendingApproval` and `pending approval` are both `pending_approval`. */
export declare function plainStatus(status: string): string;
export declare function senseOf(status: string): StatusSense;
export declare function readsBusy(status: string): boolean;
export declare function listsStatus(statuses: string[] | undefined, status: string): boolean;
