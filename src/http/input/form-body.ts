import { isUtf8 } from 'node:buffer';
import Busboy from '@fastify/busboy';
import qs from 'qs';
import { Failure } from '../../platform/errors/failure';
import { LIMITS } from '../limits';
import { bodyTooDeep, malformedBody, tooManyFields } from '../request/request-faults';
import { decodeComponent, UNDECODABLE } from '../request/url';
import { InlineFile } from './submission';

type FormValue = string | InlineFile;

export function parseUrlencoded(bytes: Buffer): object {
  if (!isUtf8(bytes)) throw new Failure(malformedBody);
  const pairs = bytes
    .toString()
    .split('&', LIMITS.formFields + 1)
    .filter(Boolean);
  return nest(
    pairs.map((pair) => {
      const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
      return [decodeComponent(pair.slice(0, equals)), decodeComponent(pair.slice(equals + 1))];
    }),
  );
}

export async function parseMultipart(bytes: Buffer, contentType: string): Promise<object> {
  const parts = await splitParts(bytes, contentType).catch(() => {
    throw new Failure(malformedBody);
  });
  return nest(
    parts.map(({ name, isFile, chunks }) => {
      const content = chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
      return [name, isFile ? new InlineFile(content) : isUtf8(content) ? content.toString() : UNDECODABLE];
    }),
  );
}

interface Part {
  readonly name: string;
  readonly isFile: boolean;
  readonly chunks: Buffer[];
}

function splitParts(bytes: Buffer, contentType: string): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const parts: Part[] = [];
    // Every part is taken as bytes, because busboy would replace bad UTF-8 silently.
    new Busboy({
      headers: { 'content-type': contentType },
      isPartAFile: () => true,
      limits: { parts: LIMITS.formFields + 1 },
    })
      .on('file', (name: string | undefined, stream, filename: string | undefined, _encoding, type) => {
        const chunks: Buffer[] = [];
        parts.push({
          name: name ?? '',
          isFile: filename !== undefined || !/^text\/|json$/.test(type),
          chunks,
        });
        stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      })
      .on('partsLimit', () => resolve(parts))
      .on('finish', () => resolve(parts))
      .on('error', reject)
      .end(bytes);
  });
}

/** Reads `a[b]=1` as an object, and a repeated name as a list. */
function nest(pairs: [string, FormValue][]): object {
  if (pairs.length > LIMITS.formFields) throw new Failure(tooManyFields);
  // qs sees only each value's position, so files pass through it untouched.
  const query = pairs.map(([name], index) => `${encodeURIComponent(name.toWellFormed())}=${index}`).join('&');
  try {
    const positions = qs.parse(query, {
      depth: LIMITS.bodyDepth - 1,
      strictDepth: true,
      plainObjects: true,
      arrayLimit: LIMITS.formFields,
      parameterLimit: LIMITS.formFields,
    });
    return JSON.parse(JSON.stringify(positions), (_key, value: unknown) =>
      typeof value === 'string' ? pairs[Number(value)]?.[1] : value,
    ) as object;
  } catch {
    throw new Failure(bodyTooDeep);
  }
}
