import type { Method } from '../../model/index.ts';
import type { Api, ApiOperation } from '../../spec/api.ts';
import { groupBy } from '../compact.ts';
import { canSucceed } from '../operations/media.ts';
import { shapeOf } from '../paths.ts';

/** A spec's operations by the shape of their paths. */
export class Endpoints {
  readonly byShape: Map<string, ApiOperation[]>;

  constructor(api: Api) {
    this.byShape = groupBy(api.operations, (operation) => shapeOf(operation.path));
  }

  at(shape: string): ApiOperation[] {
    return this.byShape.get(shape) ?? [];
  }

  /** The operation of the first of `methods` that the path has, and that can succeed. */
  find(shape: string, ...methods: Method[]): ApiOperation | undefined {
    const usable = this.at(shape).filter(canSucceed);
    return methods.map((method) => usable.find((operation) => operation.method === method)).find(Boolean);
  }

  /** Another operation that answers the same requests. */
  twinOf(operation: ApiOperation): ApiOperation | undefined {
    return this.at(shapeOf(operation.path)).find((other) => other !== operation && other.method === operation.method);
  }
}
