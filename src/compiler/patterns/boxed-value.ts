import { isPrimitive, type JsonPath, type ObjectType } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { snakeCase } from '../names.ts';
import { keysOf } from '../operations/property-path.ts';
import type { Proposal } from './proposal.ts';

const REFERENCE = /^(id|number|code)$/;

/**
 * Some APIs take each value in a box, `{ value: … }`, and answer without it. Gives the place of the content in `shown`,
 * the object that comes back for the box under `key`: that object itself, or the member by which it is referred to.
 */
export function boxedValueOf(key: string, box: ObjectType, shown: Schema | undefined): Proposal<JsonPath> | undefined {
  const [content, beside] = box.attributes.filter(({ mode }) => mode !== 'computed');
  const members = keysOf(shown);
  if (content?.key !== 'value' || beside || members.length === 0 || members.includes('value')) return undefined;
  const claim = 'what is sent as "value" is read without that box';
  if (content.type.kind === 'object') {
    const sent = content.type.attributes;
    const isSame = sent.filter((own) => members.includes(own.key)).length * 2 >= sent.length;
    return isSame ? { value: [], claim, evidence: ['its properties come back in place of the box'] } : undefined;
  }
  const references = isPrimitive(content.type) ? members.filter((own) => REFERENCE.test(snakeCase(own))) : [];
  const named = references.find((own) => snakeCase(key).endsWith(`_${snakeCase(own)}`));
  const member = named ?? (references.length === 1 ? references[0] : undefined);
  return member === undefined
    ? undefined
    : { value: [member], claim, evidence: ['the object that it refers to comes back in place of the box'] };
}
