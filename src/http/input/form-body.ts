import { isUtf8 } from 'node:buffer';
import Busboy from '@fastify/busboy';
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
    .split(/&+/, LIMITS.formFields + 2)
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

type Entry = [keys: string[], value: FormValue];

/** Reads `a[b]=1` as an object and a repeated name as a list. Unlike qs it drops nothing, whatever the names. */
function nest(pairs: [string, FormValue][]): object {
  if (pairs.length > LIMITS.formFields) throw new Failure(tooManyFields);
  return toObject(pairs.map(([name, value]) => [keysOf(name), value]));
}

function keysOf(name: string): string[] {
  const keys = name.split('[', LIMITS.bodyDepth + 1);
  if (keys.length > LIMITS.bodyDepth) throw new Failure(bodyTooDeep);
  return /^[^[\]]+(?:\[[^[\]]*\])+$/.test(name) ? keys.map((key) => key.replace(']', '')) : [name];
}

function toObject(entries: Entry[]): Record<string, unknown> {
  const groups = new Map<string, Entry[]>();
  for (const [[key = '', ...rest], value] of entries) {
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push([rest, value]);
  }
  return Object.fromEntries([...groups].map(([key, group]) => [key, toValue(group)]));
}

/** All that was given under one name. `a[]`, and `a[0]` onwards, make a list even of one item. */
function toValue(entries: Entry[]): unknown {
  const items = entries
    .filter(([[key]]) => !key)
    .map(([keys, value]) => (keys.length > 1 ? toValue([[keys.slice(1), value]]) : value));
  const named = toObject(entries.filter(([[key]]) => key));
  if (Object.keys(named).some((key, index) => key !== `${index}`)) {
    return items.length > 0 ? [...items, named] : named;
  }
  const isSingle = entries.length === 1 && entries[0]?.[0].length === 0;
  return isSingle ? items[0] : [...items, ...Object.values(named)];
}
