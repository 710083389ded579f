import { Failure, type Fault } from '../errors/failure';
import { errorCode, errorMessage } from '../errors/operator-error';

/** The name of the unique constraint that a statement broke, if that is why it failed. */
export function brokenUniqueConstraint(error: unknown): string | undefined {
  return errorCode(error) === '23505' ? (error as { constraint?: string }).constraint : undefined;
}

/** For the `catch` of a write: a broken unique constraint becomes its fault. Any other error is thrown as it is. */
export function refuseDuplicate(
  faultOf: (constraint: string) => Fault | undefined,
): (error: unknown) => never {
  return (error) => {
    const constraint = brokenUniqueConstraint(error);
    const fault = constraint && faultOf(constraint);
    throw fault ? new Failure(fault) : error;
  };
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
