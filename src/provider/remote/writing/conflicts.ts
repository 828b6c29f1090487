import { compilePattern, type Resource } from '../../../model/index.ts';
import type { Reply } from '../../api/reply.ts';

export const SAYS_TAKEN = /already (exists?|taken|been|in use|used|registered)|duplicate|not unique|must be unique/i;
const SAYS_BUSY =
  /\bin.progress\b|\b(another|other|previous|pending|conflicting|ongoing) (\w+ )?(operation|request|action|event|task|job|update|change|write|transaction)|\bbusy\b|\bconcurrent|\bat a time\b|\b(try|retry) (again|later)\b|\bnot (yet )?ready\b|\b(is|still|currently) being \w+ed\b|\b(still|currently) (creating|provisioning|updating|locked)\b|\bacquire (a |the )?lock\b/i;
const SAYS_INVALID = /\bone of\b|\binvalid\b|\bnot a valid\b|\ballowed values\b|\bis required\b|\benum\b/i;
const SAYS_IN_USE =
  /\bin.use\b|\bstill (attached|has|have|contains|referenced|used|assigned)|\bdependen|\b(used|referenced) by\b|\bnot empty\b/i;

/**
 * Why a refusal may pass. `listed`: the config says so. `busy`: the API is at other work. `held`: something still holds
 * the object. `clash`: it gives no reason, so it may have been another write of ours.
 */
export type Conflict = 'listed' | 'busy' | 'held' | 'clash';

export function conflictOf(
  { retry }: Pick<Resource, 'retry'>,
  { status, text, followsDoubt }: Pick<Reply, 'status' | 'text' | 'followsDoubt'>,
  action: 'create' | 'update' | 'delete',
): Conflict | undefined {
  // An earlier attempt may have made the object, and another would make a second.
  if (retry === false || (action === 'create' && followsDoubt)) return undefined;
  const said = text.slice(0, 10_000);
  const isListed = retry?.some(
    ({ status: listed = status, matches = '' }) => listed === status && holds(said, matches),
  );
  if (isListed) return 'listed';
  if (status === 403 && action === 'delete' && SAYS_IN_USE.test(said)) return 'held';
  if (![400, 409, 412, 422, 423].includes(status)) return undefined;
  if (action !== 'delete' && SAYS_TAKEN.test(said)) return undefined;
  // A wrong value is often refused with "please try again", or with the right ones, such as `in_progress`.
  const telling = SAYS_INVALID.test(said) ? said.replace(/in.progress/gi, '') : said;
  if (
    SAYS_BUSY.test(
      status === 409 || status === 423 ? said : telling.replace(/(try|retry) again(?! (later|in|after))/gi, ''),
    )
  )
    return 'busy';
  if (status === 423 || (action === 'delete' && (status === 409 || SAYS_IN_USE.test(said)))) return 'held';
  return status === 409 ? 'clash' : undefined;
}

function holds(said: string, matches: string): boolean {
  const pattern = compilePattern(matches);
  return (
    said.toLowerCase().includes(matches.toLowerCase()) ||
    (pattern !== undefined && new RegExp(pattern, `${pattern.flags}i`).test(said))
  );
}
