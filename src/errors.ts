/** A failure that is the user's to fix. It is printed as its message alone, which names the place and the fix. */
export class UserError extends Error {
  /** 1: a rule is broken or a step failed. 2: wrong usage or unreadable input. */
  readonly exitCode: 1 | 2;

  constructor(message: string, exitCode: 1 | 2 = 1) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** Wrong usage, or input that cannot be read. */
export class InputError extends UserError {
  constructor(message: string) {
    super(message, 2);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
