import type { Attribute } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { snakeCase } from '../names.ts';
import { keysOf, takesAt } from '../operations/property-path.ts';
import type { Proposal } from './proposal.ts';

/** Where an update takes the members of an object that only the create takes whole: at its top, by API key. */
export function flatUpdateOf(
  { name, key, type, only }: Attribute,
  { create, update }: { create?: Schema; update?: Schema },
): Proposal<{ [member: string]: string }> | undefined {
  const members =
    type.kind === 'object' && only === 'create'
      ? type.attributes.filter(({ mode, role }) => mode !== 'computed' && !role)
      : [];
  const free =
    members.length > 1 ? keysOf(update).filter((own) => takesAt(update, [own]) && !keysOf(create).includes(own)) : [];
  const places = members.map((member) => [
    member.key,
    free.find((own) => snakeCase(own) === snakeCase(`${key}_${member.key}`)) ?? free.find((own) => own === member.key),
  ]);
  if (free.length === 0 || places.some(([, place]) => place === undefined)) return undefined;
  const evidence = ['the update takes each of its members by itself, and the create takes none that way'];
  return { value: Object.fromEntries(places), claim: `${name} changes in place`, evidence };
}
