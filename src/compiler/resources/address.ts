import type { Operation, Resource } from '../../model/index.ts';
import { compact, nonEmpty } from '../compact.ts';

/** The attributes by which a read finds an object: those that it needs, and those that fill the parameters in `scope`. */
export function addressOf(
  { pathAttributes, parameters = [] }: Operation,
  scope: string[],
  isKeyed: boolean,
): Pick<Resource, 'importAttributes' | 'scope'> {
  const needed = parameters.flatMap(({ attribute, required, constant }) =>
    attribute && required && !constant ? attribute : [],
  );
  const importAttributes = [...new Set([...pathAttributes, ...needed, ...(isKeyed ? ['id'] : [])])];
  const scoping = parameters.flatMap(({ name, attribute }) =>
    attribute && scope.includes(name) && !importAttributes.includes(attribute) ? attribute : [],
  );
  return compact({ importAttributes, scope: nonEmpty(scoping) });
}
