import type { Attribute, Operation, Parameter } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import { compact } from '../compact.ts';
import { snakeCase } from '../names.ts';
import { requestOf } from '../operations/media.ts';
import { UPDATE_MASK } from '../vocabulary.ts';

/** Whether an update takes the list of what to write, and the attribute in which the user gives it. */
export function updateMaskOf(
  operation: ApiOperation,
  parameters: Parameter[],
  attributes: Attribute[],
): Operation['mask'] {
  const isMask = (name: string): boolean => UPDATE_MASK.test(snakeCase(name));
  const offered = [
    ...operation.parameters.map(({ name }) => name),
    ...(requestOf(operation)?.schema?.properties.keys() ?? []),
  ];
  if (!offered.some(isMask)) return undefined;
  const attribute =
    parameters.find(({ name }) => isMask(name))?.attribute ??
    attributes.find(({ key, role, mode }) => !role && mode !== 'computed' && isMask(key))?.name;
  return compact({ attribute });
}
