import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { Courier } from '../../src/platform/outbound/courier';
import { eventually, freePort, unique } from './resources';
import type { TestServer } from './test-server';

export class Endpoint {
  readonly calls: { headers: any; body: string }[] = [];
  answer: (reply: ServerResponse) => unknown = (reply) => reply.end();

  constructor(readonly url: string) {}

  answers(status: number, headers = {}) {
    this.answer = (reply) => reply.writeHead(status, headers).end();
  }

  async called(times = 1) {
    await eventually(() => this.calls.length >= times, `${times} calls to ${this.url}`);
    return this.calls[times - 1]!;
  }
}

/** A partner's server on a loopback port. */
export class Receiver {
  connections = 0;
  private readonly endpoints = new Map<string, Endpoint>();
  private server?: Server;
  private port?: number;

  get origin() {
    return `http://127.0.0.1:${this.port}`;
  }

  get settings() {
    return { OUTBOUND_ALLOWED_ORIGINS: this.origin };
  }

  /** After a stop, it comes back on the same port. */
  async start() {
    this.port ??= await freePort();
    this.server = createServer((request, reply) => {
      const endpoint = this.endpoints.get(request.url!)!;
      text(request).then(
        (body) => {
          endpoint.calls.push({ headers: request.headers, body });
          endpoint.answer(reply);
        },
        () => reply.destroy(),
      );
    }).on('connection', () => this.connections++);
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    return this;
  }

  async stop() {
    this.server!.close().closeAllConnections();
    await once(this.server!, 'close');
  }

  endpoint() {
    const path = `/${unique()}`;
    this.endpoints.set(path, new Endpoint(this.origin + path));
    return this.endpoints.get(path)!;
  }

  /** A new webhook, to an endpoint of its own. */
  async webhook(admin, events: readonly string[], details = {}) {
    const endpoint = this.endpoint();
    const { data, text } = await admin.post('/webhooks', { url: endpoint.url, events, ...details });
    if (!data) throw new Error(`Could not create the webhook: ${text}`);
    const path = `/webhooks/${data.id}`;
    const verified = () => endpoint.calls.map((call) => verify(data.secret, call));
    const deliveries = async (query = '') => (await admin.get(`${path}/deliveries?limit=100&${query}`)).data;
    /** Waits until nothing is owed, and takes the messages that have come since the last time. */
    async function heard() {
      await eventually(async () => (await deliveries('state=pending')).length === 0, 'the deliveries');
      const messages = verified();
      endpoint.calls.length = 0;
      return messages.sort((one, other) => one.type.localeCompare(other.type));
    }
    return Object.assign(endpoint, { id: data.id, secret: data.secret, path, verified, deliveries, heard });
  }
}

/** The message, if the `standardwebhooks` package accepts its signature. */
export const verify = (secret: string, { headers, body }): any => new Webhook(secret).verify(body, headers);

/** Call it before `useServer(() => receiver.settings)`. */
export function useReceiver() {
  const receiver = new Receiver();
  beforeAll(() => receiver.start());
  afterAll(() => receiver.stop());
  return receiver;
}

/** For a server that is given example or generated URLs, which no test may call. */
export const callNoPartners = ({ server }: TestServer) => server.app.get(Courier).onModuleDestroy();
