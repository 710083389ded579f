/** A problem that whoever runs the server can fix. The command line prints it without a stack. */
export class OperatorError extends Error {
  override readonly name = 'OperatorError';
}

/** One whose remedy is known, which the doctor prints apart. */
export class FixableError extends OperatorError {
  constructor(
    readonly found: string,
    readonly fix: string,
  ) {
    super(`${found} ${fix}`);
  }
}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** The message of the innermost cause, which is the one that says what happened. */
export function rootMessage(error: unknown): string {
  const cause = (error as Error | null)?.cause;
  return cause ? rootMessage(cause) : errorMessage(error);
}

export function errorMessage(error: unknown): string {
  const message = (error as { message?: unknown } | null)?.message;
  return (typeof message === 'string' && message) || (errorCode(error) ?? String(error));
}
