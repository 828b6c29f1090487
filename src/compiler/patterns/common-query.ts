import type { ApiOperation, ApiParameter } from '../../spec/api.ts';
import { groupBy } from '../compact.ts';
import { snakeCase } from '../names.ts';
import { constantOf } from '../operations/constant.ts';
import { API_VERSION, CALLER_NAME } from '../vocabulary.ts';
import { type Clues, type Proposal, weigh } from './proposal.ts';
import { readsAsSecret } from './secret.ts';

interface Subject {
  parameter: ApiParameter;
  name: string;
  /** Of the spec's calls, those that need it. */
  share: number;
  count: number;
}

const CLUES: Clues<Subject> = [
  {
    oneOf: [
      [
        3,
        'it is a credential',
        ({ parameter, name }) =>
          CALLER_NAME.test(name) || readsAsSecret({ key: name, descriptions: [parameter.schema.text('description')] }),
      ],
      [3, "it is the API's version", ({ name }) => API_VERSION.test(name)],
    ],
  },
  [3, 'most calls need it', ({ share, count }) => share > 0.5 && count >= 3],
];

/** The query parameters that are about the caller, and not about an object. An import could not know them. */
export function commonQueryOf(operations: ApiOperation[]): Proposal<string>[] {
  const needed = operations.flatMap(({ parameters }) =>
    parameters.filter((own) => own.in === 'query' && own.required && constantOf(own) === undefined),
  );
  return [...groupBy(needed, ({ name }) => name)].flatMap(([written, [parameter, ...others]]) => {
    if (!parameter) return [];
    const count = others.length + 1;
    const subject = { parameter, name: snakeCase(written), share: count / operations.length, count };
    const { weight, evidence } = weigh(subject, CLUES);
    return weight >= 6 ? [{ value: written, claim: `"${written}" is an argument of the provider`, evidence }] : [];
  });
}
