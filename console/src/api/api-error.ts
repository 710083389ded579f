import type { Words } from '../language';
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

/** A failure in the browser that the console can explain. */
export class Explained extends Error {
  constructor(readonly words: Words) {
    super(words.en);
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof ApiError && error.faults.some(({ code }) => codes.includes(code));
}
