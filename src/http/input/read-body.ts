import type { IncomingMessage } from 'node:http';
import { MIMEType } from 'node:util';
import type { FastifyRequest } from 'fastify';
import { Failure, type Fault } from '../../platform/errors/failure';
import { LIMITS } from '../limits';
import { tooSlow } from '../reply/server-faults';
import { bodyTooLarge, fileTooLarge, malformedBody, unsupportedType } from '../request/request-faults';
import { parseMultipart, parseUrlencoded } from './form-body';
import { parseJson } from './json-body';
import { isRecord, Submission } from './submission';

// Base64 adds a third to a file; its line breaks and percent-escapes add a little more.
const LARGEST_BODY_WITH_FILE = LIMITS.inlineFileBytes * 1.5;
const WRAPPER_KEYS = ['resource', 'format_response', 'redirect_browser'];

/** Reads the body, in any accepted format, into one shape. */
export async function readBody(request: FastifyRequest): Promise<Submission> {
  const { rules, dialect } = request.exchange;
  const bytes = await (rules?.file
    ? collect(request.raw, LARGEST_BODY_WITH_FILE, fileTooLarge, LIMITS.fileTime)
    : collect(request.raw, LIMITS.bodyBytes, bodyTooLarge, LIMITS.bodyTime));
  // Some clients name a Content-Type on every call, with or without a body.
  if (bytes.length === 0) return new Submission(dialect ? dialect.readBody(request, undefined) : {}, false);

  const type = mediaTypeOf(request);
  if (type.essence === 'application/x-www-form-urlencoded') return unwrap(parseUrlencoded(bytes), true);
  if (type.essence === 'multipart/form-data')
    return unwrap(await parseMultipart(bytes, type.toString()), true);
  if (dialect?.mediaType === type.essence)
    return new Submission(dialect.readBody(request, parseJson(bytes)), false);
  if (/^application\/(?:(?:vnd\.uclcssa(?:\.v1)?|merge-patch)\+)?json$/.test(type.essence)) {
    const document = parseJson(bytes);
    const isDialect = dialect && isRecord(document) && 'data' in document;
    return isDialect ? new Submission(dialect.readBody(request, document), false) : unwrap(document, false);
  }
  throw new Failure(unsupportedType);
}

/** For a route that `streamsBody` because its sender's Content-Type says nothing. */
export function readBytes(request: FastifyRequest): Promise<Buffer> {
  return collect(request.raw, LIMITS.bodyBytes, bodyTooLarge, LIMITS.bodyTime);
}

function mediaTypeOf({ headers }: FastifyRequest): MIMEType {
  try {
    const type = new MIMEType(headers['content-type'] ?? '');
    const isPlain = (headers['content-encoding'] ?? 'identity') === 'identity';
    if (isPlain && /^(?:utf-?8|us-ascii)$/i.test(type.params.get('charset') ?? 'utf-8')) return type;
  } catch {
    // Absent or unreadable: refused below.
  }
  throw new Failure(unsupportedType);
}

/** In `{"resource": {…}}`, what stands beside the resource is metadata for other servers. */
function unwrap(body: unknown, textual: boolean): Submission {
  if (!isRecord(body) || !isRecord(body.resource)) return new Submission(body, textual);
  const isOnlyWrapper = Object.keys(body).every((key) => WRAPPER_KEYS.includes(key));
  return new Submission(body.resource, textual, isOnlyWrapper ? undefined : body);
}

function collect(stream: IncomingMessage, limit: number, tooLarge: Fault, patience: number): Promise<Buffer> {
  if (Number(stream.headers['content-length']) > limit) return Promise.reject(new Failure(tooLarge));
  if (stream.destroyed) return Promise.reject(new Failure(malformedBody));
  let deadline: NodeJS.Timeout;
  return new Promise<Buffer>((resolve, reject) => {
    deadline = setTimeout(() => reject(new Failure(tooSlow)), patience);
    let chunks: Buffer[] = [];
    let size = 0;
    stream
      .on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size <= limit) return void chunks.push(chunk);
        chunks = [];
        reject(new Failure(tooLarge));
      })
      .on('end', () => {
        resolve(Buffer.concat(chunks));
        chunks = [];
      })
      .on('error', () => reject(new Failure(malformedBody)));
  }).finally(() => clearTimeout(deadline));
}
