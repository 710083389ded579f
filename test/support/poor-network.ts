import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

type Mishap = 'lose-request' | 'lose-reply' | 'gateway-error' | (() => Promise<void>);

/** A relay to the real server that can lose or hold up what passes. A route is written as `POST /auth/login`. */
export class PoorNetwork {
  url!: string;
  readonly seen: { route: string; query: string; headers: IncomingMessage['headers'] }[] = [];
  private readonly mishaps: { route: string; mishap: Mishap }[] = [];
  private readonly server = createServer((incoming, outgoing) => {
    this.relay(incoming, outgoing).catch(() => outgoing.destroy());
  });

  constructor(private readonly target: string) {}

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return this;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  to(route: string) {
    return this.seen.filter((passed) => passed.route === route);
  }

  /** One mishap for each of the next requests to `route`. */
  next(route: string, ...mishaps: Mishap[]) {
    this.mishaps.push(...mishaps.map((mishap) => ({ route, mishap })));
  }

  /** `answered` resolves once the server has answered. The reply then waits for `release`. */
  holdReply(route: string) {
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    const answered = new Promise<void>((resolve) => this.next(route, () => (resolve(), released)));
    return { answered, release };
  }

  private async relay(incoming: IncomingMessage, outgoing: ServerResponse) {
    const { method, url: path, headers } = incoming;
    const [pathname, query = ''] = path!.replace(/^\/v1/, '').split('?');
    const route = `${headers['x-http-method-override'] ?? method} ${pathname}`;
    this.seen.push({ route, query, headers });
    const index = this.mishaps.findIndex((planned) => planned.route === route);
    const mishap = index < 0 ? undefined : this.mishaps.splice(index, 1)[0]!.mishap;
    const sent = await buffer(incoming);
    if (mishap === 'lose-request') return outgoing.destroy();

    const [reply] = await once(request(this.target, { method, path, headers }).end(sent), 'response');
    const body = await buffer(reply);
    if (mishap === 'lose-reply') return outgoing.destroy();
    if (mishap === 'gateway-error') return outgoing.writeHead(504).end('<h1>Gateway Timeout</h1>');
    await mishap?.();
    outgoing.writeHead(reply.statusCode, reply.headers).end(body);
  }
}
