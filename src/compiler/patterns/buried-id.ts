import type { JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { singular, snakeCase, squeezed } from '../names.ts';
import { isScalar, keysOf, schemaAt } from '../operations/property-path.ts';
import { RELATED } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

/** Any other list may hold older objects, and the first of it one of those. */
const WAS_MADE = /(^|_)(created|new|added|inserted|persisted)(_|$)/;

/** Where an answer to create has the id one step down: in a part of the object, or in its list of what was made. */
export function buriedIdOf(
  answer: Schema | undefined,
  parameter: string,
  thing: string,
): Proposal<JsonPath> | undefined {
  const wanted = squeezed(singular(snakeCase(parameter)));
  const namesIn = (holder: Schema | undefined): string[] =>
    keysOf(holder).filter((key) => {
      const own = schemaAt(holder, [key]);
      return wanted.length > 4 && squeezed(key) === wanted && own !== undefined && isScalar(own);
    });
  const [only, second] = keysOf(answer).flatMap((key): JsonPath[] => {
    const [name, own] = [snakeCase(key), schemaAt(answer, [key])];
    if (!own?.items) return RELATED.test(name) ? [] : namesIn(own).map((inner) => [key, inner]);
    const isOfThings = name.split('_').some((word) => singular(word) === thing.replace(/.*_/, ''));
    if (isScalar(own.items)) return isOfThings && (WAS_MADE.test(name) || name.endsWith('_ids')) ? [[key, 0]] : [];
    return WAS_MADE.test(name) ? namesIn(own.items).map((inner) => [key, 0, inner]) : [];
  });
  const evidence = [
    'nothing at the top of the answer is the id',
    'that is named as the path asks, or as what was made',
  ];
  return only && !second ? { value: only, claim: `the new id is at "${only.join('.')}"`, evidence } : undefined;
}
