import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { Settings } from '../../platform/config/settings';
import { Failure, type Fault } from '../../platform/errors/failure';
import { errorCode } from '../../platform/errors/operator-error';
import { LIMITS } from '../limits';
import { failureBody, metaOf, standardHeaders } from './envelope';
import { newRequestId, REQUEST_ID_HEADER } from './request-id';
import { malformedRequest, tooSlow } from './server-faults';
import { HEADINGS } from './statuses';

const FAULTS: Readonly<Record<string, Fault>> = {
  HPE_HEADER_OVERFLOW: {
    kind: 'headers-too-large',
    code: 'too-large',
    in: 'header',
    params: { max: LIMITS.headerBytes },
    message: {
      en: 'The URL and headers are over the limit of 16 KB.',
      zh: '网址和请求头超过 16 KB 的上限。',
    },
  },
  ERR_HTTP_REQUEST_TIMEOUT: tooSlow,
};

/** Answers, in the usual envelope, a request so broken that Node never made it one. */
export function answerClientError(error: Error, socket: Socket, settings: Settings): void {
  if (!socket.writable || errorCode(error) === 'ECONNRESET') return void socket.destroy();
  const fault = FAULTS[errorCode(error) ?? ''] ?? malformedRequest;
  const { status } = HEADINGS[fault.kind];
  const requestId = newRequestId(settings);
  const failure = failureBody(new Failure(fault), 'en');
  const body = JSON.stringify({ ...failure, meta: metaOf(settings.publicUrl, failure, status, requestId) });
  const headers = Object.entries({
    ...standardHeaders(settings),
    [REQUEST_ID_HEADER]: requestId,
    'content-type': 'application/json; charset=utf-8',
    'content-length': Buffer.byteLength(body),
    connection: 'close',
  }).map(([name, value]) => `${name}: ${value}`);
  socket.end([`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, ...headers, '', body].join('\r\n'), () =>
    socket.destroy(),
  );
}
