import { isHeaderName } from '../../text.ts';
import { Failure } from '../diagnostic.ts';
import type { Pair } from './url.ts';

function invalidHeader(name: string): Error {
  return new Failure(
    'Invalid header',
    `The header ${name} has a line break or another character that HTTP does not allow. Check the provider's arguments.`,
  );
}

/** Headers as they are sent. Of two with one name, the later counts. */
export function headerMap(pairs: Pair[], refuse = invalidHeader): Record<string, string> {
  for (const [name, value] of pairs)
    if (!isHeaderName(name) || /(?!\t)\p{Cc}/u.test(value)) throw refuse(JSON.stringify(name));
  // Node writes a header's characters as single bytes.
  return Object.fromEntries(pairs.map(([name, value]) => [name.toLowerCase(), Buffer.from(value).toString('latin1')]));
}
