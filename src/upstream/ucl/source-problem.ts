import { errorCode } from '../../platform/errors/operator-error';

/** A feed with more is `too-large`. */
export const MOST_LESSONS = 10_000;

/** Why a source gave no timetable. Its message is for the log, and never holds the link or the token. */
export class SourceProblem extends Error {
  constructor(
    readonly reason: 'outage' | 'revoked' | 'not-allowed' | 'not-a-calendar' | 'too-large',
    readonly detail: string = reason,
  ) {
    super(`The timetable source failed: ${detail}`);
  }
}

/** Only the kind of error is kept: its text could quote the URL, which is the secret. */
export function asProblem(error: unknown): SourceProblem {
  return error instanceof SourceProblem
    ? error
    : new SourceProblem('outage', errorCode((error as Error).cause) ?? (error as Error).name);
}
