import type { AttributePath } from './values/value.ts';

export interface Diagnostic {
  severity: 'error' | 'warning';
  summary: string;
  detail: string;
  path?: AttributePath;
}

export function error(summary: string, detail: string, path?: AttributePath): Diagnostic {
  return { severity: 'error', summary, detail, path };
}

export function warning(summary: string, detail: string, path?: AttributePath): Diagnostic {
  return { severity: 'warning', summary, detail, path };
}

/** A failure that is told to the user as it stands. */
export class Failure extends Error {
  readonly summary: string;
  readonly path: AttributePath | undefined;

  constructor(summary: string, detail: string, path?: AttributePath) {
    super(detail);
    this.summary = summary;
    this.path = path;
  }
}

export function diagnosticOf(thrown: unknown): Diagnostic {
  if (thrown instanceof Failure) return error(thrown.summary, thrown.message, thrown.path);
  const text = thrown instanceof Error ? (thrown.stack ?? thrown.message) : String(thrown);
  return error('The provider failed unexpectedly', `This is a fault in the provider. Please report it.\n\n${text}`);
}
