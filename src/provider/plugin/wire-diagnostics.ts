import { type ObjectType, objectOf } from '../../model/index.ts';
import type { Diagnostic } from '../diagnostic.ts';
import { redact } from '../secrets.ts';
import type { AttributePath } from '../values/value.ts';
import type { Message } from './protobuf.ts';

export function encodePath(path: AttributePath): Message {
  return {
    1: path.map((step) =>
      typeof step === 'string' ? { 1: step } : typeof step === 'number' ? { 3: step } : { 2: step.key },
    ),
  };
}

/**
 * As much of a path as Terraform can find in a configuration: any blocks, one attribute, and one key or index in it.
 * Given more, it would point at the whole resource, or at another attribute of the same name.
 */
function findable(type: ObjectType | undefined, path: AttributePath): AttributePath {
  const [name, next] = path;
  const attribute = type?.attributes.find((candidate) => candidate.name === name);
  if (!attribute || next === undefined || attribute.role === 'timeouts') return path;
  if (!attribute.block) return [attribute.name, typeof next === 'string' ? { key: next } : next];
  const length = typeof next === 'number' ? 2 : 1;
  return [...path.slice(0, length), ...findable(objectOf(attribute.type), path.slice(length))];
}

/** Every diagnostic leaves through here, so none can show a secret. */
export function encodeDiagnostics(diagnostics: Diagnostic[], about: ObjectType | undefined): Message[] {
  return diagnostics.map(({ severity, summary, detail, path }) => ({
    1: severity === 'error' ? 1 : 2,
    2: redact(summary),
    3: redact(detail),
    4: path?.length ? encodePath(findable(about, path)) : undefined,
  }));
}
