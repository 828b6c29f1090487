import { type Attribute, type ObjectType, objectOf } from '../../model/index.ts';
import { ApiFailure, fieldErrorsIn } from '../api/reply.ts';
import { type Diagnostic, diagnosticOf } from '../diagnostic.ts';
import type { Memory } from '../reconcile/memory.ts';
import type { AttributePath, Fields } from '../values/value.ts';

/** What a read or a write leaves in state. A null state means that there is no object. */
export interface Outcome {
  state: Fields | null;
  memory: Memory;
  diagnostics: Diagnostic[];
}

/** A failed write as a diagnostic, at the attribute when the API names one. */
export function writeFailure(type: ObjectType, thrown: unknown): Diagnostic {
  const errors = thrown instanceof ApiFailure ? fieldErrorsIn(thrown.reply?.json) : [];
  // A pointer may start with `body`, or with the request's envelope.
  const paths = errors.flatMap(({ keys }) => keys.map((_, start) => attributePath(type, keys.slice(start))));
  const diagnostic = diagnosticOf(thrown);
  return { ...diagnostic, path: paths.find((path) => path.length > 0) ?? diagnostic.path };
}

function attributePath(type: ObjectType, [key, ...rest]: string[]): AttributePath {
  const isNamed = (attribute: Attribute): boolean =>
    attribute.key.toLowerCase() === key?.toLowerCase() || attribute.name === key;
  const attribute = type.attributes.find(isNamed);
  if (!attribute) return [];
  const inner = objectOf(attribute.type);
  if (attribute.type.kind === 'list' && /^\d+$/.test(rest[0] ?? ''))
    return [attribute.name, Number(rest[0]), ...(inner ? attributePath(inner, rest.slice(1)) : [])];
  return [
    attribute.name,
    ...(inner && attribute.type.kind === 'object' && !attribute.block ? attributePath(inner, rest) : []),
  ];
}
