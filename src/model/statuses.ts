// What the words in a status suggest. The compiler asks it of a spec's enum, and the provider of what the API answers.

const word = (...words: string[]): RegExp => new RegExp(`(^|_)(${words.join('|')})(_|$)`);

const BUSY = word(
  'creating|provisioning|deploying|building|initiali[sz]ing|installing|preparing|configuring|allocating|launching|starting|booting',
  'updating|modifying|upgrading|resizing|scaling|migrating|restoring|rebuilding|cloning|forking|copying|importing|applying|reconciling|backing_up',
  'rebooting|restarting|stopping|shutting_down|suspending|resuming|enabling|disabling|activating|deactivating|attaching|detaching',
  'pending_(create|update|delete|build|deploy)|(create|update|delete)_(in_progress|pending)',
);
const LEAVING = word('deleting|destroying|terminating|removing|deprovisioning|pending_delete|delete_in_progress');
const LEFT = /^(deleted|destroyed|terminated|removed|archived?|cancell?ed)$/;
/** A machine's work in one API, and a person's in the next. */
const MAYBE_BUSY =
  /^(pending|new|waiting|queued|processing|in_?progress|not_ready|accepted|(re)?build|resize|(hard_)?reboot)$/;
const FAILED = word('fail(ed|ure)?|error(ed)?|fault(y|ed)');
const PARTLY = word('partial(ly)?|with');

const WAITING = word('pending|a?waiting|needs?|requires?|required|in|under');
const PERSONS_PART =
  /approv|review|consent|confirm|acceptance|verif|validation|signature|payment|invit|manual|upload|user|customer|input|(^|_)action|authori[sz]/;
const ON_HOLD = /^((on_)?hold|draft|invited|unverified|unconfirmed)$/;

export type StatusSense = 'busy' | 'leaving' | 'left' | 'maybe busy' | 'failed' | 'person' | 'settled';

/** `PendingApproval` and `pending approval` are both `pending_approval`. */
export function plainStatus(status: string): string {
  const words = status.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase();
  return words.trim().replace(/[\s.-]+/g, '_');
}

export function senseOf(status: string): StatusSense {
  const text = plainStatus(status);
  if (FAILED.test(text)) return PARTLY.test(text) ? 'settled' : 'failed';
  if ((WAITING.test(text) && PERSONS_PART.test(text)) || ON_HOLD.test(text)) return 'person';
  if (/_(complete|completed|done|succeeded|finished)$/.test(text)) return 'settled';
  if (LEAVING.test(text)) return 'leaving';
  if (BUSY.test(text)) return 'busy';
  return LEFT.test(text) ? 'left' : MAYBE_BUSY.test(text) ? 'maybe busy' : 'settled';
}

export function readsBusy(status: string): boolean {
  return ['busy', 'leaving'].includes(senseOf(status));
}

export function listsStatus(statuses: string[] | undefined, status: string): boolean {
  return statuses?.some((listed) => plainStatus(listed) === plainStatus(status)) === true;
}
