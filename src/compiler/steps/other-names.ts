import type { Attribute, PartRead } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { thingOf } from '../discovery/group.ts';
import { editionHas } from '../editions.ts';
import { snakeCase } from '../names.ts';
import { keysOf } from '../operations/property-path.ts';
import { pathParameters } from '../paths.ts';
import { envelopeOf } from '../patterns/envelope.ts';
import { isFromExample } from '../patterns/example-shape.ts';
import { parentReadFromOf, readFromOf } from '../patterns/read-from.ts';
import { type Draft, refuse, replaceAttribute, requireProperty } from './draft.ts';

function checkGivenNames(draft: Draft, parts: PartRead[]): void {
  const { attributes, views, group } = draft;
  const added = parts.flatMap(({ into, keys = [] }) => into ?? keys);
  for (const [written, { read_from: from }] of Object.entries(group.config.attributes ?? {})) {
    if (from === undefined) continue;
    const at = ['attributes', written, 'read_from'];
    const holder = attributes.find(
      ({ name, key }) =>
        written.includes('.') && [name, snakeCase(key)].includes(snakeCase(written.replace(/\..*/s, ''))),
    );
    if (holder && holder.type.kind !== 'object')
      refuse(draft, at, 'is inside a list or a map, whose items cannot be read from elsewhere.');
    else if (!added.includes(from.replace(/\..*/s, '')))
      requireProperty(draft, at, from.replace(/\.#$/, ''), [views.read], 'the object');
  }
}

function isMissing(
  { key, mode, role, unreturned, readFrom, sensitive }: Attribute,
  object: Schema | undefined,
): boolean {
  const isUnseen = unreturned === true || (isFromExample(object) && !readFrom && !keysOf(object).includes(key));
  return isUnseen && mode !== 'computed' && !role && !sensitive;
}

/** An id in the create's path or query, which the read's address lacks, and which an import could otherwise not recover. */
function findParents(draft: Draft): void {
  const { attributes, operations, views, inferences, scope } = draft;
  const { pathAttributes, parameters = [], path } = operations.create;
  const told = [
    ...pathParameters(path).map(({ name }, index) => ({ name, attribute: pathAttributes[index] })),
    ...parameters.filter(({ name }) => !scope.includes(name)),
  ];
  for (const own of attributes.filter(
    ({ role, unreturned, forceNew }) => role === 'parameter' && unreturned && forceNew,
  )) {
    const asksForId = told.some(({ name, attribute }) => attribute === own.name && /id$/i.test(name));
    const readFrom = asksForId ? inferences.take(parentReadFromOf(own, views.read)) : undefined;
    if (readFrom)
      replaceAttribute(draft, own.name, { readFrom, role: undefined, only: 'query', unreturned: undefined });
  }
}

/** Says where the arguments are read that come back elsewhere, and checks what the config says of that. */
export function findOtherNames(draft: Draft, parts: PartRead[]): void {
  checkGivenNames(draft, parts);
  const { attributes, views, group, inferences } = draft;
  if (group.config.reads === false) return;
  const trustsNames = editionHas(draft.context.config, 'looksFurther');
  if (trustsNames) findParents(draft);
  const missing = attributes.filter((own) => isMissing(own, views.read));
  if (missing.length === 0) return;
  const thing = thingOf(group);
  const subject = {
    object: views.read,
    thing,
    trustsNames,
    missing: missing.map(({ key }) => key),
    content: envelopeOf(views.read, views.create, thing, true).value.envelope,
    isOutput: (own: string): boolean => attributes.some(({ key, mode }) => key === own && mode === 'computed'),
  };
  const found = missing.flatMap((attribute) => {
    const proposal = readFromOf(attribute, subject);
    return proposal ? [{ attribute, proposal, holder: proposal.value.slice(0, -1).join('.') }] : [];
  });
  for (const { attribute, proposal, holder } of found) {
    const isAmongMany = found.filter((other) => other.holder === holder).length > 2 && holder !== '';
    inferences.take(isAmongMany ? { ...proposal, claim: `arguments are read from "${holder}"` } : proposal);
    replaceAttribute(draft, attribute.name, { readFrom: proposal.value, unreturned: undefined });
  }
}

/** Whether the provider is to look in the API's answers for arguments that the spec shows no place for. */
export function seeksArguments({ attributes, group, context }: Draft): boolean {
  const isAnyUnseen = attributes.some((own) => isMissing(own, undefined));
  return isAnyUnseen && group.config.reads !== false && editionHas(context.config, 'seeksArguments');
}
