import type { ObjectType } from './attribute.js';
import type { Resource } from './model.js';
/** The attributes that make up a resource's identity. */
export declare function identityAttributes({ importAttributes }: Resource): string[];
export declare function identityType(resource: Resource): ObjectType;
/** It rises with each rename, as Terraform has a stored identity upgraded only when its version is lower. */
export declare function identityVersion(resource: Resource): number;
/** What `parseImportId` reads back as these values. */
export declare function importIdOf({ importAttributes: names, name, scope }: Resource, values: {
    [name: string]: unknown;
}): string;
