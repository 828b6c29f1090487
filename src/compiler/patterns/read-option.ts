import type { Attribute, Parameter } from '../../model/index.ts';
import type { ApiOperation } from '../../spec/api.ts';
import type { Schema } from '../../spec/schema.ts';
import { snakeCase } from '../names.ts';
import { keysOf } from '../operations/property-path.ts';
import type { Proposal } from './proposal.ts';

/** Flags such as `?include_notes=true`, without which a read leaves out an argument. */
export function readOptionsOf(
  read: ApiOperation,
  object: Schema | undefined,
  attributes: Attribute[],
  thing: string,
): Proposal<Parameter[]> | undefined {
  const shown = attributes
    .filter(({ key, mode, sensitive }) => mode !== 'computed' && !sensitive && keysOf(object).includes(key))
    .map(({ key }) => snakeCase(key));
  const flags = read.parameters.filter(({ name, in: place, required, schema }) => {
    const part = /^(?:include|with)_(.+)$/.exec(snakeCase(name))?.[1];
    const isOff = place === 'query' && !required && schema.type === 'boolean' && schema.get('default') !== true;
    return isOff && part !== undefined && (shown.includes(part) || shown.includes(`${thing}_${part}`));
  });
  if (flags.length === 0) return undefined;
  return {
    value: flags.map(({ name }) => ({ name, in: 'query', constant: 'true' })),
    claim: `its read is sent ${flags.map(({ name }) => `${name}=true`).join(', ')}`,
    evidence: ['an argument comes back only on request'],
  };
}
