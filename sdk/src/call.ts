import type { FileSource, HttpRequest } from './platform';
import { uuid } from './uuid';

export type Route = readonly [
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE',
  path: string,
  access: 'none' | 'optional' | 'required',
  input: 'none' | 'query' | 'page' | 'body' | 'file',
];

export interface CallOptions {
  /** Each call draws its own. Give one to make a repeat safe even after the app has restarted. */
  idempotencyKey?: string;
  /** Milliseconds for each try. */
  timeout?: number;
  /** Tries after the first. */
  retries?: number;
}

/** One logical call, however often it is sent. */
export interface Call extends CallOptions, Pick<HttpRequest, 'method' | 'json' | 'form'> {
  /** The path and query. */
  readonly target: string;
  /** It carries a `wx.login` code, which even a refusal may spend. Only a lost try is repeated. */
  readonly spendsCode?: boolean;
  /** Its success ends the token that it is sent with. */
  readonly endsToken?: boolean;
}

export function buildCall(
  [method, path, , kind]: Route,
  ids: string[],
  input: object = {},
  options: CallOptions = {},
): Call {
  let next = 0;
  const target = path.replace(/\{\w+\}/g, () => pathSegment(ids[next++]));
  const isKeyed = method === 'POST' || method === 'PATCH';
  const call = {
    ...options,
    method,
    target,
    idempotencyKey: isKeyed ? (options.idempotencyKey ?? uuid()) : undefined,
  };
  const given = Object.entries(input as Record<string, unknown>).filter(
    ([, value]) => value !== undefined && value !== null,
  );
  if (kind === 'query' || kind === 'page') {
    const query = given
      .map((pair) => pair.map((part) => encodeURIComponent(String(part))).join('='))
      .join('&');
    return { ...call, target: query ? `${target}?${query}` : target };
  }

  const file = kind === 'file' && given.find(([, value]) => typeof value === 'object');
  if (!file) return kind === 'none' ? call : { ...call, json: JSON.stringify(input) };
  const fields: Record<string, string> = {};
  for (const [name, value] of given) if (name !== file[0]) fields[name] = String(value);
  return { ...call, form: { name: file[0], file: file[1] as FileSource, fields } };
}

/** An empty or dotted id would make the URL name another route. */
function pathSegment(id: string | undefined): string {
  if (typeof id !== 'string' || /^\.{0,2}$/.test(id)) throw new TypeError(`"${id}" is not an id.`);
  return encodeURIComponent(id);
}
