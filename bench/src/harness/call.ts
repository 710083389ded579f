import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { ServerProcess } from './server-process.js';

export interface Caller {
  readonly userId: string;
  readonly token: string;
  readonly applicationId?: string;
}

export interface Call {
  readonly method: 'GET' | 'POST' | 'PATCH';
  readonly path: string;
  readonly headers: Record<string, string>;
  readonly body?: string | Buffer;
  /** All that the reply must hold. A status is not enough: Better Auth answers a bad token with `200 null`. */
  readonly expected: readonly string[];
}

const AGENT = { 'user-agent': 'uclcssa-api-bench' };
const BOUNDARY = 'uclcssa-api-bench-boundary';

export function naming(userId: string): string {
  return `"id":"${userId}"`;
}

export function get(path: string, caller: Caller, expected = [naming(caller.userId)]): Call {
  return { method: 'GET', path, headers: headersOf(caller), expected };
}

export function post(path: string, body: object, expected: string[], caller?: Caller): Call {
  const headers = { ...headersOf(caller), 'content-type': 'application/json' };
  return { method: 'POST', path, headers, body: JSON.stringify(body), expected };
}

export function postPhoto(photo: Buffer, caller: Caller): Call {
  const part =
    'Content-Disposition: form-data; name="media"; filename="photo.jpg"\r\nContent-Type: image/jpeg';
  return {
    method: 'POST',
    path: '/users/me/avatar',
    headers: { ...headersOf(caller), 'content-type': `multipart/form-data; boundary=${BOUNDARY}` },
    body: Buffer.concat([
      Buffer.from(`--${BOUNDARY}\r\n${part}\r\n\r\n`),
      photo,
      Buffer.from(`\r\n--${BOUNDARY}--\r\n`),
    ]),
    expected: ['"avatar":"http'],
  };
}

function headersOf(caller?: Caller): Record<string, string> {
  return {
    ...AGENT,
    ...(caller && { authorization: `Bearer ${caller.token}` }),
    ...(caller?.applicationId && { 'application-id': caller.applicationId }),
  };
}

/** What is wrong with a reply, if anything. */
export function faultIn({ method, path, expected }: Call, status: number, body: string): string | undefined {
  if (status < 300 && expected.every((proof) => body.includes(proof))) return undefined;
  return `${method} ${path} should hold ${expected.join(' ')}, but got ${status} ${body.slice(0, 1000)}`;
}

/** Resolves to the checked reply. It uses `node:http`, because `fetch` would add much of its own time. */
export async function send(server: ServerProcess, call: Call): Promise<string> {
  const sent = request(server.url + call.path, { method: call.method, headers: call.headers }).end(call.body);
  const [reply] = (await once(sent, 'response')) as [IncomingMessage];
  const body = await text(reply);
  const fault = faultIn(call, reply.statusCode ?? 500, body);
  if (fault) throw new Error(fault);
  return body;
}

/** Item `index` of a list that starts again at its end. */
export function cycle<Item>(items: readonly Item[], index: number): Item {
  const item = items[index % items.length];
  if (item === undefined) throw new Error('The list is empty.');
  return item;
}
