import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface Call {
  readonly method: string;
  readonly path: string;
  readonly query: URLSearchParams;
  readonly body: string;
}

export interface Reply {
  readonly status?: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | Buffer;
}

/** A reply, silence, or a dropped connection. */
export type Reaction = Reply | 'stall' | 'hang-up';

export function json(body: object, status = 200, type = 'application/json'): Reply {
  return { status, headers: { 'content-type': type }, body: JSON.stringify(body) };
}

/** An outside service, played on a loopback port. */
export abstract class StandIn {
  /** How many calls have come in. */
  calls = 0;
  private readonly server = createServer((request, response) => {
    this.calls++;
    this.receive(request).then(
      (reaction) => {
        if (reaction === 'hang-up') request.socket.destroy();
        else if (reaction !== 'stall')
          response.writeHead(reaction.status ?? 200, reaction.headers).end(reaction.body);
      },
      () => response.writeHead(500).end(),
    );
  });

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async close(): Promise<void> {
    this.server.close().closeAllConnections();
    await once(this.server, 'close');
  }

  protected async listen(): Promise<this> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  protected abstract answer(call: Call): Reaction | Promise<Reaction>;

  private async receive(request: IncomingMessage): Promise<Reaction> {
    const { pathname: path, searchParams: query } = new URL(request.url ?? '/', this.url);
    return this.answer({ method: request.method ?? 'GET', path, query, body: await text(request) });
  }
}

/** Codes that work once, for a while. */
export class Codes<T extends object> {
  private readonly issued = new Map<string, { meaning: T; expiresAt: number; spent: boolean }>();

  constructor(private readonly lifetime: number) {}

  issue(meaning: T): string {
    const code = randomBytes(24).toString('base64url');
    this.issued.set(code, { meaning, expiresAt: Date.now() + this.lifetime, spent: false });
    return code;
  }

  spend(code: string): T | 'unknown' | 'spent' | 'expired' {
    const entry = this.issued.get(code);
    if (!entry) return 'unknown';
    if (entry.spent) return 'spent';
    entry.spent = true;
    return entry.expiresAt > Date.now() ? entry.meaning : 'expired';
  }
}
