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

/** Every diagnostic leaves through here, so none can show a secret. */
export function encodeDiagnostics(diagnostics: Diagnostic[]): Message[] {
  return diagnostics.map(({ severity, summary, detail, path }) => ({
    1: severity === 'error' ? 1 : 2,
    2: redact(summary),
    3: redact(detail),
    4: path?.length ? encodePath(path) : undefined,
  }));
}
