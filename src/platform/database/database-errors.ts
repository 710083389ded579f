import { errorCode, errorMessage } from '../errors/operator-error';

/** The name of the unique constraint that a statement broke, if that is why it failed. */
export function brokenUniqueConstraint(error: unknown): string | undefined {
  return errorCode(error) === '23505' ? (error as { constraint?: string }).constraint : undefined;
}

/** A row vanished, or two transactions deadlocked, between a request's read and its write. */
export function isLostRace(error: unknown): boolean {
  return ['23503', '40P01'].includes(errorCode(error) ?? '');
}

export function isDiskFull(error: unknown): boolean {
  return errorCode(error) === '53100';
}

// SQLSTATE classes 08, 53 and 57: connection, resources, operator intervention.
const OUTAGE_CODE =
  /^(?:(?:08|53|57)\w{3}|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH)$/;
// The driver gives these no code of their own.
const OUTAGE_MESSAGE = /^Connection terminated|^timeout exceeded|not queryable|already released|\.s\.PGSQL\./;

export function isDatabaseOutage(error: unknown): boolean {
  return OUTAGE_CODE.test(errorCode(error) ?? '') || OUTAGE_MESSAGE.test(errorMessage(error));
}
