import { type Attribute, type ObjectType, objectOf, type ValueType } from '../../model/index.ts';
import { compact } from '../compact.ts';

/**
 * An import cannot recover a secret or an input that is never returned, so Terraform must not require it.
 * A secret outside collections also gets its write-only form.
 */
export function withSecretForms(type: ObjectType, inCollection = false): ObjectType {
  const taken = new Set(type.attributes.map(({ name }) => name));
  const attributes = type.attributes.flatMap((original): Attribute[] => {
    if (original.mode === 'computed' || original.role === 'parameter') return [original];
    const attribute = { ...original, type: withNestedSecretForms(original, inCollection) };
    if (attribute.mode === 'required' && (attribute.sensitive || attribute.unreturned) && attribute.name !== 'id') {
      attribute.mode = 'optional';
      attribute.requiredOnCreate = true;
    }
    const { name, key, only, forceNew } = attribute;
    const canHide =
      attribute.sensitive &&
      !attribute.role &&
      !inCollection &&
      !objectOf(attribute.type) &&
      attribute.type.kind !== 'dynamic';
    if (!canHide || name === 'id' || taken.has(`${name}_wo`) || taken.has(`${name}_wo_version`)) return [attribute];
    const hidden = `Sets \`${name}\` without storing it in the plan or the state. Needs Terraform 1.11 or later.`;
    const version = `Change this number to send \`${name}_wo\` again.`;
    return [
      attribute,
      compact({
        name: `${name}_wo`,
        key,
        role: 'writeOnly',
        mode: 'optional',
        type: attribute.type,
        sensitive: true,
        unreturned: true,
        only,
        description: hidden,
      }),
      compact({
        name: `${name}_wo_version`,
        key,
        role: 'writeOnlyVersion',
        mode: 'optional',
        type: { kind: 'number', integer: true },
        unreturned: true,
        forceNew,
        description: version,
      }),
    ];
  });
  return { ...type, attributes };
}

function withNestedSecretForms({ type, block }: Attribute, inCollection: boolean): ValueType {
  if (type.kind === 'object') return withSecretForms(type, inCollection || block === true);
  const isCollection = type.kind === 'list' || type.kind === 'map';
  return isCollection && type.element.kind === 'object'
    ? { ...type, element: withSecretForms(type.element, true) }
    : type;
}
