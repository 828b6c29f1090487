import type { Attribute, Parameter, UpdateMask } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import { compact } from '../compact.ts';
import { snakeCase } from '../names.ts';
import { requestOf } from '../operations/media.ts';
import { UPDATE_MASK } from '../vocabulary.ts';
import type { Proposal } from './proposal.ts';

/** Where an update takes the list of what to write. `given` is the config's: its name, or false for none. */
export function updateMaskOf(
  operation: ApiOperation,
  given: string | false | undefined,
  parameters: Parameter[],
  attributes: Attribute[],
): Proposal<UpdateMask> | undefined {
  if (given === false) return undefined;
  const isMask = (name: string): boolean => (given === undefined ? UPDATE_MASK.test(snakeCase(name)) : name === given);
  const offers = [
    ...operation.parameters.filter((item) => item.in === 'query' || item.in === 'header'),
    ...[...(requestOf(operation)?.schema?.properties ?? [])].map(([name, schema]) => ({
      name,
      in: 'body',
      schema,
      separator: undefined,
    })),
  ];
  const offer = offers.find(({ name }) => isMask(name));
  const proposal = (value: UpdateMask): Proposal<UpdateMask> => ({
    value,
    claim: `an update lists what it changes in "${value.name}"`,
    evidence: given === undefined ? ['it is named as a mask'] : [],
  });
  if (!offer) return given === undefined ? undefined : proposal({ name: given, in: 'query', separator: ',' });
  const attribute =
    parameters.find(({ name }) => isMask(name))?.attribute ??
    attributes.find(({ key, role, mode }) => !role && mode !== 'computed' && isMask(key))?.name;
  const holder = [...offer.schema.properties].find(([, member]) => member.type === 'array')?.[0];
  const isList = holder !== undefined || offer.schema.type === 'array';
  const place = offer.in === 'query' || offer.in === 'header' ? offer.in : 'body';
  return proposal(
    compact({
      name: offer.name,
      in: place,
      attribute,
      holder,
      separator: isList && place !== 'header' ? offer.separator : ',',
    }),
  );
}
