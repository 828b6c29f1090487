import type { Json } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import type { Below } from '../discovery/endpoints.ts';
import { snakeCase } from '../names.ts';
import { isStructured, keysOf, schemaAt, takesAt } from '../operations/property-path.ts';
import { BOOKKEEPING, SWITCHED_OFF } from '../vocabulary.ts';
import { needsNothing, textOf } from './before-delete.ts';
import type { Proposal } from './proposal.ts';

/** The call that puts a setting back to its default. */
export function resetCallOf(below: Below[]): Proposal<ApiOperation> | undefined {
  const found = below.find(({ operation, words: [word = '', more] }) => {
    const text = `${word.replaceAll('_', ' ')} ${textOf(operation)}`;
    const isReset =
      more === undefined &&
      /^(reset|restore)(_(to_)?defaults?)?$/.test(word) &&
      /\bdefaults?\b/i.test(text) &&
      !/factory|erase|wipe/i.test(text);
    return isReset && operation.method !== 'GET' && needsNothing(operation);
  });
  const evidence = ['it is called a reset, speaks of defaults, and takes nothing'];
  return found && { value: found.operation, claim: `a destroy calls ${found.operation.path}`, evidence };
}

const contentOf = (sent: Schema | undefined): string[] =>
  keysOf(sent).filter((key) => takesAt(sent, [key]) && (sent?.required.has(key) || !BOOKKEEPING.test(snakeCase(key))));

/** A setting that is one list of rules. A list of people or of other objects may be what keeps the user's own access. */
function emptied(sent: Schema | undefined, read: Schema | undefined, thing: string): Json | undefined {
  const [key = '', second] = contentOf(sent);
  const path = sent?.type === 'array' ? [] : [key];
  const list = schemaAt(sent, path);
  const isRules = /rules?$|(allow|white|deny|black|block)_?list|firewall|filters?$|tags?$|labels?$|topics?$/.test(
    [thing, key].filter(Boolean).map(snakeCase).join(' '),
  );
  const isList = list?.type === 'array' && !list.get('minItems') && schemaAt(read, path)?.type === 'array';
  if (second !== undefined || !isList || !isRules) return undefined;
  return path.length > 0 ? { [key]: [] } : [];
}

/** A schedule whose kind can be `None`. */
function unscheduled(sent: Schema | undefined, thing: string, isInside = false): Json | undefined {
  for (const key of contentOf(sent)) {
    const property = schemaAt(sent, [key]);
    const isKind = /^(type|kind|mode|frequency|interval)$/.test(key) && thing.endsWith('schedule');
    const off = isKind
      ? property?.values?.find((value): value is string => SWITCHED_OFF.test(String(value)))
      : undefined;
    const value =
      off ??
      (isStructured(property) && !isInside && thing.endsWith('schedule')
        ? unscheduled(property, snakeCase(key), true)
        : undefined);
    if (value !== undefined && [...(sent?.required ?? [])].every((needed) => needed === key)) return { [key]: value };
  }
  return undefined;
}

/** What a setting's own write can be sent so that nothing of the setting is left. */
export function resetBodyOf(
  sent: Schema | undefined,
  read: Schema | undefined,
  thing: string,
): Proposal<Json> | undefined {
  const empty = emptied(sent, read, thing);
  const value = empty ?? unscheduled(sent, thing);
  const evidence = [
    empty ? 'the setting is one list, which may be empty' : 'the schedule has a kind that switches it off',
  ];
  return value === undefined ? undefined : { value, claim: `a destroy sends ${JSON.stringify(value)}`, evidence };
}
