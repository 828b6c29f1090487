import type { JsonPath } from '../../model/index.ts';
import type { Schema } from '../../spec/schema.ts';
import { snakeCase } from '../names.ts';
import { keysOf, schemaAt, takesAt } from '../operations/property-path.ts';
import { OWN_LINK } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

const isLinkHolder = (key: string): boolean => /^_?links?$/i.test(key);

/** Where an answer to create that has no id has the new object's address, which ends in it. */
export function linkedIdOf(answer: Schema | undefined, sent: Schema | undefined): Proposal<JsonPath> | undefined {
  const linksAt = (above: string[]): string[][] =>
    keysOf(schemaAt(answer, above)).flatMap((key) => {
      const path = [...above, key];
      if (above.length === 0 && isLinkHolder(key)) return linksAt(path);
      if (!OWN_LINK.test(snakeCase(key)) || takesAt(sent, path)) return [];
      return schemaAt(answer, path)?.type === 'string' ? [path] : above.length < 2 ? linksAt(path) : [];
    });
  const [only, second] = linksAt([]);
  const evidence = ['no property is surely the id', "that one is named as the object's own address"];
  return only && !second ? { value: only, claim: `the id ends the link in "${only.join('.')}"`, evidence } : undefined;
}
