import type { Attribute } from '../../model/index.ts';
import type { ApiOperation, ApiParameter } from '../../spec/api.ts';
import type { NamedGroup } from '../discovery/group.ts';
import { snakeCase } from '../names.ts';
import { pathParameters } from '../paths.ts';
import { SCOPE_NAME } from '../vocabulary.ts';
import { takesInQuery } from './listing.ts';
import { type Clues, type Proposal, weigh } from './proposal.ts';

interface Subject {
  parameter: ApiParameter;
  name: string;
  operations: NamedGroup['operations'];
  /** What the resource has under that name already. */
  attribute: Attribute | undefined;
  takesArguments: boolean;
}

const takes = (operation: ApiOperation | undefined, { parameter }: Subject): boolean =>
  takesInQuery(operation, parameter.name);

const CLUES: Clues<Subject> = [
  {
    oneOf: [
      [
        4,
        'the write needs it',
        ({ operations: { create }, parameter, takesArguments }) =>
          takesArguments && create?.parameters.some(({ name, required }) => name === parameter.name && required),
      ],
      [4, 'it is named as a scope', ({ name }) => SCOPE_NAME.test(name)],
      [
        2,
        'it names another thing',
        ({ name }) => /._(id|uuid|slug)$/.test(name) && !/request|trace|correlation|client|session|user/.test(name),
      ],
    ],
  },
  {
    oneOf: [
      [2, 'the create takes it as the read does', (own) => takes(own.operations.create, own)],
      [
        1,
        "the create's body has it",
        ({ attribute }) => attribute && attribute.mode !== 'computed' && !attribute.only?.includes('update'),
      ],
      [-9, 'the create does not take it', () => true],
    ],
  },
  {
    oneOf: [
      [2, 'so does the delete', (own) => takes(own.operations.delete, own)],
      [-9, 'the delete does not take it', ({ operations }) => operations.delete],
    ],
  },
  [
    -9,
    'the update does not take it, and would reach an object of another scope',
    (own) => own.operations.update && !takes(own.operations.update, own) && !(own.attribute && !own.attribute.only),
  ],
];

/**
 * The optional query parameters that say where an object lives, such as its project.
 * `takesArguments`: a required argument of the body may be one, which changes where its reads look.
 * One that the API fills may not be spelt as the query wants it.
 */
export function scopeOf(
  { operations, config }: NamedGroup,
  attributes: Attribute[],
  takesArguments: boolean,
): Proposal<string[]> | undefined {
  if (config.scope !== undefined) return { value: config.scope || [], claim: 'it has a scope', evidence: [] };
  const inPath = pathParameters(operations.read?.path ?? '').map(({ name }) => snakeCase(name));
  const found = (operations.read?.parameters ?? []).flatMap((parameter) => {
    const name = snakeCase(parameter.name);
    const attribute = attributes.find((own) => own.name === name);
    const isPlain =
      parameter.in === 'query' &&
      !parameter.required &&
      ['string', 'integer'].includes(parameter.schema.type ?? 'string');
    const isFree =
      !attribute ||
      (takesArguments && attribute.mode === 'required' && ['string', 'number'].includes(attribute.type.kind));
    const { weight, evidence } = weigh({ parameter, name, operations, attribute, takesArguments }, CLUES);
    return isPlain && isFree && !inPath.includes(name) && weight >= 6 ? [{ name: parameter.name, evidence }] : [];
  });
  const value = found.map(({ name }) => name);
  return (
    found[0] && {
      value,
      claim: `every call is sent ${value.map((name) => `"${name}"`).join(' and ')}`,
      evidence: found[0].evidence,
    }
  );
}
