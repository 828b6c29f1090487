import type { ObjectType, Resource } from '../../model/index.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Fields } from '../values/value.ts';
import type { Memory } from './memory.ts';

/** The type of resource that a call is about. */
export interface Subject {
  /** With the provider's prefix. */
  typeName: string;
  resource: Resource;
  /** Its schema, with `timeouts`. */
  type: ObjectType;
  /** Terraform's checks are relaxed, as they were for dikhan's provider. */
  legacy: boolean;
}

/** What a read or a write leaves in state. A null state means that there is no object. */
export interface Outcome {
  state: Fields | null;
  memory: Memory;
  diagnostics: Diagnostic[];
}
