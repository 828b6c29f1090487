import { type DataSource, dataSourceSchema, type ObjectType, type Resource } from '../model/index.ts';
import type { Place } from '../spec/raw.ts';
import type { Context } from './context.ts';
import { invalidSchema } from './rules/invalid-schema.ts';
import { nameCollision } from './rules/name-collision.ts';
import { MAX_SCHEMA_BYTES, schemaBytes, schemaProblem } from './self-check.ts';

/** The resources and data sources so far. Nothing gets in that Terraform would refuse. */
export class Assembly {
  readonly resources = new Map<string, Resource>();
  readonly dataSources = new Map<string, DataSource>();
  readonly #context: Context;
  #bytes = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  get isFull(): boolean {
    return this.#bytes > MAX_SCHEMA_BYTES;
  }

  addResource(resource: Resource, place: Place): boolean {
    const { name, schema, operations } = resource;
    const rival = this.resources.get(name);
    if (rival)
      this.#context.findings.add(
        nameCollision,
        place,
        `${rival.operations.create.path} and ${operations.create.path} are both named ${name}.`,
      );
    if (rival || !this.#admits(name, schema, resource.description, place)) return false;
    this.resources.set(name, resource);
    return true;
  }

  /** The first to want a name has it. */
  addDataSource(dataSource: DataSource, place: Place): boolean {
    if (
      this.dataSources.has(dataSource.name) ||
      !this.#admits(dataSource.name, dataSourceSchema(dataSource), dataSource.description, place)
    )
      return false;
    this.dataSources.set(dataSource.name, dataSource);
    return true;
  }

  #admits(name: string, schema: ObjectType, description: string | undefined, place: Place): boolean {
    const problem = schemaProblem(name, schema);
    if (problem) this.#context.findings.add(invalidSchema, place, `Terraform would refuse ${name}: ${problem}.`);
    else this.#bytes += schemaBytes(schema) + (description?.length ?? 0) + 500;
    return problem === undefined && !this.isFull;
  }
}
