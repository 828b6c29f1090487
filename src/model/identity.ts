import type { Attribute, ObjectType } from './attribute.ts';
import type { Resource } from './model.ts';

/** The attributes that make up a resource's identity. */
export function identityAttributes({ importAttributes }: Resource): string[] {
  return importAttributes.length > 0 ? importAttributes : ['id'];
}

export function identityType(resource: Resource): ObjectType {
  const attributes = [...identityAttributes(resource), ...(resource.scope ?? [])].map(
    (name): Attribute => ({
      name,
      key: name,
      mode: resource.scope?.includes(name) ? 'optional' : 'required',
      type: { kind: 'string' },
      previousNames: resource.schema.attributes.find((attribute) => attribute.name === name)?.previousNames,
    }),
  );
  return { kind: 'object', attributes };
}

/** It rises with each rename, as Terraform has a stored identity upgraded only when its version is lower. */
export function identityVersion(resource: Resource): number {
  return identityType(resource).attributes.flatMap(({ previousNames = [] }) => previousNames).length;
}

/** What `parseImportId` reads back as these values. */
export function importIdOf(
  { importAttributes: names, name, scope = [] }: Resource,
  values: { [name: string]: unknown },
): string {
  const parts = names.map((part) => String(values[part]));
  const path =
    parts.map((part, index) => (index < parts.length - 1 ? encodeURIComponent(part) : part)).join('/') || name;
  const query = scope
    .filter((own) => values[own] !== null && values[own] !== undefined)
    .map((own) => `${own}=${encodeURIComponent(String(values[own]))}`);
  return query.length > 0 ? `${path}?${query.join('&')}` : path;
}
