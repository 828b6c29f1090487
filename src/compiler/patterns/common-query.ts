import type { ApiOperation, ApiParameter } from '../../spec/api.ts';
import { groupBy } from '../compact.ts';
import { thingOf } from '../discovery/group.ts';
import { snakeCase } from '../names.ts';
import { constantOf } from '../operations/constant.ts';
import { answerOf } from '../operations/media.ts';
import { keysOf } from '../operations/property-path.ts';
import { shapeOf } from '../paths.ts';
import { API_VERSION, CALLER_NAME } from '../vocabulary.ts';
import { envelopeOf } from './envelope.ts';
import { type Clues, type Proposal, weigh } from './proposal.ts';
import { readsAsSecret } from './secret.ts';

interface Subject {
  parameter: ApiParameter;
  name: string;
  /** The calls that need it, and how many the spec has. */
  calls: ApiOperation[];
  total: number;
}

function answersWith(operation: ApiOperation, name: string): boolean {
  const { schema } = answerOf(operation);
  const object = envelopeOf(schema, undefined, thingOf({ shape: shapeOf(operation.path) }), true).value.schema;
  return keysOf(object).some((key) => snakeCase(key) === name);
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
  [3, 'most calls need it', ({ calls, total }) => calls.length * 2 > total && calls.length >= 3],
  [-3, 'no create needs it, as none would need an id', ({ calls }) => !calls.some(({ method }) => method === 'POST')],
  [
    -3,
    'the objects have a property of that name',
    ({ calls, name }) => calls.some((call) => call.method === 'GET' && answersWith(call, name)),
  ],
];

/** The query parameters that are about the caller, and not about an object. An import could not know them. */
export function commonQueryOf(operations: ApiOperation[]): Proposal<string>[] {
  const needed = operations.flatMap((call) =>
    call.parameters
      .filter((own) => own.in === 'query' && own.required && constantOf(own) === undefined)
      .map((parameter) => ({ call, parameter })),
  );
  return [...groupBy(needed, ({ parameter }) => parameter.name)].flatMap(([written, uses]) => {
    const [parameter, calls] = [uses[0]?.parameter, uses.map(({ call }) => call)];
    if (!parameter) return [];
    const { weight, evidence } = weigh({ parameter, name: snakeCase(written), calls, total: operations.length }, CLUES);
    return weight >= 6 ? [{ value: written, claim: `"${written}" is an argument of the provider`, evidence }] : [];
  });
}
