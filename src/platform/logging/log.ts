import type { LoggerService } from '@nestjs/common';
import pino, { type DestinationStream, type Logger } from 'pino';
import { errorCode, errorMessage } from '../errors/operator-error';

export type Log = Logger;
export const LOG = Symbol('log');

/** Lines that cannot be written, as on a full disk, wait up to this size and are then dropped. */
const MOST_WAITING_BYTES = 8 * 1024 * 1024;
/** Lines are written together, within a tenth of a second, since each write wakes a thread. */
const GATHERED = { minLength: 8192, periodicFlush: 100 };

export function createLog(level: string, destination: DestinationStream = jsonOutput()): Log {
  return pino({ level, base: null, serializers: { err: describeError } }, destination);
}

/** The server's log: readable lines on a terminal, and JSON anywhere else. */
export async function openLog(level: string): Promise<Log> {
  if (!process.stdout.isTTY) return createLog(level);
  const { default: pretty } = await import('pino-pretty');
  const messageFormat = (entry: Record<string, string | number>): string =>
    `${entry.msg ?? `${entry.method} ${entry.path} ${entry.status} ${entry.ms} ms`}`;
  return createLog(
    level,
    pretty({
      messageFormat: messageFormat as () => string,
      singleLine: true,
      ignore: 'method,path,status,ms',
    }),
  );
}

function jsonOutput(): DestinationStream {
  const output = pino.destination({ sync: false, ...GATHERED, maxLength: MOST_WAITING_BYTES });
  let isFailing = false;
  // Nothing is left to report a failed write to, and it must not stop the server.
  output.on('error', () => (isFailing = true)).on('write', () => (isFailing = false));
  // The library's last flush would try a full disk for ever.
  process.prependListener('exit', () => isFailing && output.destroy());
  return output;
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
