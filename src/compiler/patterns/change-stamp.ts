import { type Attribute, isPrimitive } from '../../model/index.ts';
import { CHANGE_STAMP } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

/** The attribute that changes whenever its object does. */
export function changeStampOf(attributes: Attribute[], listed: string[]): Proposal<string> | undefined {
  const { name } =
    attributes.find(
      (own) => CHANGE_STAMP.test(own.name) && isPrimitive(own.type) && !own.unreturned && listed.includes(own.key),
    ) ?? {};
  const evidence = ['it is named as the time or the number of its last change'];
  return name === undefined ? undefined : { value: name, claim: `${name} changes whenever the object does`, evidence };
}
