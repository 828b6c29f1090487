import type { ApiOperation } from '../../spec/api.ts';
import { asTexts } from '../../spec/raw.ts';
import { snakeCase } from '../names.ts';
import { gistOf, label } from '../operations/media.ts';
import { SAYS_LOOKS_UP } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

/** A POST on the collection that only looks objects up. Taken for a create, it would adopt the one that it finds. */
export function falseCreateOf(create: ApiOperation): Proposal<string> | undefined {
  const { summary, description, operationId } = create.node;
  const said = snakeCase(asTexts([summary, operationId, description]).join(' ').slice(0, 300));
  const mayCreate =
    /(^|_)(creat|add|new|insert|regist|generat)/.test(said) || create.responses.some(({ status }) => status === '201');
  if (create.method !== 'POST' || mayCreate || !SAYS_LOOKS_UP.test(gistOf(create))) return undefined;
  return {
    value: `${label(create)} only looks objects up`,
    claim: 'it can only be imported',
    evidence: [`the summary of ${label(create)} says that it looks objects up`, 'nothing says that it creates'],
  };
}
