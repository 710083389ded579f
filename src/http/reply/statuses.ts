import type { FaultKind } from '../../platform/errors/failure';

export interface Heading {
  readonly status: number;
  readonly type: string;
  readonly message: string;
}

const heading = (status: number, type: string, message: string): Heading => ({ status, type, message });

/** The status, `type` and fixed top-level `message` of each kind of fault. */
export const HEADINGS: Readonly<Record<FaultKind, Heading>> = {
  'bad-json': heading(400, 'request_malformed', 'Cannot parse JSON'),
  'wrong-type': heading(400, 'validation_failed', 'Incorrect JSON value types'),
  'bad-query': heading(400, 'validation_failed', 'Invalid query parameters'),
  'bad-request': heading(400, 'request_malformed', 'Bad Request'),
  unauthenticated: heading(401, 'access_denied', 'Unauthorized'),
  forbidden: heading(403, 'forbidden', 'Forbidden'),
  missing: heading(404, 'not_found', 'Not Found'),
  'wrong-method': heading(405, 'method_not_allowed', 'Method Not Allowed'),
  unacceptable: heading(406, 'not_acceptable', 'Not Acceptable'),
  timeout: heading(408, 'request_timeout', 'Request Timeout'),
  conflict: heading(409, 'request_conflict', 'Conflict'),
  'too-large': heading(413, 'request_too_large', 'Content Too Large'),
  'unsupported-type': heading(415, 'content_type_invalid', 'Unsupported Media Type'),
  invalid: heading(422, 'validation_failed', 'Validation Failed'),
  throttled: heading(429, 'too_many_requests', 'Too Many Requests'),
  'headers-too-large': heading(431, 'request_too_large', 'Request Header Fields Too Large'),
  internal: heading(500, 'internal_error', 'Internal Server Error'),
  unavailable: heading(503, 'service_unavailable', 'Service Unavailable'),
};
