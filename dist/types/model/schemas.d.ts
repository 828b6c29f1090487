import { type ObjectType } from './attribute.js';
import type { DataSource, Resource } from './model.js';
/** The key of a `former` attribute that was a variant. */
export declare const MERGED = "(merged)";
/** A resource as Terraform users see it. */
export declare function resourceSchema({ schema }: Resource): ObjectType;
/** The attributes that a `filter` block can name. */
export declare function filterableNames(dataSource: DataSource): string[];
/** A data source as Terraform users see it. */
export declare function dataSourceSchema(dataSource: DataSource): ObjectType;
