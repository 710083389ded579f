import { randomUUID } from 'node:crypto';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { checkReply } from './documented-replies';

/** A header set to undefined is not sent. */
type Headers = Record<string, string | undefined>;

export interface Reply {
  status: number;
  headers: Record<string, any>;
  /** As sent, before any gunzip. */
  bytes: Buffer;
  text: string;
  /** Parsed, if the reply is JSON. */
  body: any;
  data: any;
  /** The first of `errors`. */
  error: any;
}

/** One installation of a client, over real HTTP. Every reply is checked against openapi.json. */
export class Client {
  readonly headers: Headers;

  constructor(
    readonly url: string,
    headers: Headers = {},
  ) {
    const lowerCased = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
    this.headers = {
      'user-agent': 'tests',
      'application-id': randomUUID(),
      ...Object.fromEntries(lowerCased),
    };
  }

  with(headers: Headers) {
    return new Client(this.url, { ...this.headers, ...headers });
  }

  withToken(token: string) {
    return this.with({ authorization: `Bearer ${token}` });
  }

  get = (path: string) => this.send('GET', path);
  post = (path: string, body?) => this.send('POST', path, body);
  put = (path: string, body?) => this.send('PUT', path, body);
  patch = (path: string, body?) => this.send('PATCH', path, body);
  delete = (path: string) => this.send('DELETE', path);

  /** A Buffer goes as it is, FormData and URLSearchParams as forms, and anything else as JSON. */
  async send(method: string, path: string, body?): Promise<Reply> {
    const { payload, type } = await encode(body);
    const all = { 'content-type': type, 'content-length': payload?.length, ...this.headers };
    const headers = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
    const response = await new Promise<any>((resolve, reject) => {
      request(this.url, { method, path, headers }, resolve).on('error', reject).end(payload);
    });
    const bytes = await buffer(response);
    const isZipped = response.headers['content-encoding'] === 'gzip' && bytes.length > 0;
    const text = (isZipped ? gunzipSync(bytes) : bytes).toString();
    const json = text && /json/.test(response.headers['content-type']) ? JSON.parse(text) : undefined;
    const reply = {
      status: response.statusCode,
      headers: response.headers,
      bytes,
      text,
      body: json,
      data: json?.data,
      error: json?.errors?.[0],
    };

    const [pathname, query] = path.split('?');
    const override =
      (this.headers['x-http-method-override'] ?? new URLSearchParams(query).get('_method'))?.toUpperCase() ??
      '';
    checkReply(
      method === 'POST' && ['PUT', 'PATCH', 'DELETE'].includes(override) ? override : method,
      pathname!,
      reply,
    );
    return reply;
  }
}

async function encode(body) {
  if (body === undefined) return {};
  if (Buffer.isBuffer(body)) return { payload: body, type: 'application/json' };
  if (body instanceof FormData || body instanceof URLSearchParams) {
    const form = new Response(body);
    return { payload: Buffer.from(await form.arrayBuffer()), type: form.headers.get('content-type')! };
  }
  return { payload: Buffer.from(JSON.stringify(body)), type: 'application/json' };
}
