import type { LoggerService } from '@nestjs/common';
import pino, { type DestinationStream, type Logger } from 'pino';
import { errorCode, errorMessage } from '../errors/operator-error';

export type Log = Logger;
export const LOG = Symbol('log');

export function createLog(level: string, destination?: DestinationStream): Log {
  return pino(
    { level, base: null, serializers: { err: describeError } },
    destination ?? pino.destination({ sync: false }),
  );
}

/** Errors carry query parameters and URLs in their other properties, so only these are logged. */
function describeError(error: unknown): object {
  const { stack, cause } = (error ?? {}) as Partial<Error>;
  return {
    message: errorMessage(error),
    code: errorCode(error),
    stack,
    cause: cause ? describeError(cause) : undefined,
  };
}

/** Nest announces every module and route as it starts; that is debugging detail. */
export function nestLogger(log: Log): LoggerService {
  return {
    log: (message: unknown) => log.debug(errorMessage(message)),
    warn: (message: unknown) => log.warn(errorMessage(message)),
    error: (message: unknown) => log.debug(errorMessage(message)),
  };
}
