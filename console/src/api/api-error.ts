import type { Schemas } from './types';

/** A refusal by the server, with its messages in the reader's language. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly faults: readonly Schemas['Fault'][],
    readonly requestId: string | null,
  ) {
    super(`HTTP ${status}`);
  }

  static async from(response: Response): Promise<ApiError> {
    // A proxy's own error page is not JSON.
    const body = (await response.json().catch(() => null)) as Partial<Schemas['Failure']> | null;
    return new ApiError(response.status, body?.errors ?? [], response.headers.get('x-request-id'));
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof ApiError && error.faults.some(({ code }) => codes.includes(code));
}
