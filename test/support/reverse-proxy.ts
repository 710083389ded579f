import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { scratchFolder } from './resources';

/** What the server sees as the proxy's address, so that it differs from the caller's. */
export const PROXY_ADDRESS = '127.0.0.2';

function selfSigned(certificate: string) {
  const kind = ['-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes'];
  const name = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
  const key = execFileSync('openssl', ['req', ...kind, ...name, '-keyout', '-', '-out', certificate], {
    stdio: 'pipe',
  });
  return { key, cert: readFileSync(certificate) };
}

/** A proxy on two loopback ports, one of them with TLS. */
export class ReverseProxy {
  url!: string;
  tlsUrl!: string;
  upstream!: string;
  /** What it does with X-Forwarded-For. */
  forwarding: 'replace' | 'append' | 'ignore' = 'replace';
  /** Answers in the server's place. */
  intercept?: (response: ServerResponse) => void;
  readonly certificate = join(scratchFolder(), 'certificate.pem');
  private readonly servers = [createServer(), createTlsServer(selfSigned(this.certificate))];

  async start() {
    for (const server of this.servers)
      await once(server.on('request', this.pass).listen(0, '127.0.0.1'), 'listening');
    const [plain, tls] = this.servers.map((server) => (server.address() as AddressInfo).port);
    [this.url, this.tlsUrl] = [`http://127.0.0.1:${plain}`, `https://localhost:${tls}`];
  }

  stop() {
    for (const server of this.servers) server.close().closeAllConnections();
  }

  private readonly pass = (call: IncomingMessage, response: ServerResponse) => {
    if (this.intercept) return this.intercept(response);
    const [given, caller] = [call.headers['x-forwarded-for'], call.socket.remoteAddress];
    const chain = { replace: [caller], append: [given, caller], ignore: [given] }[this.forwarding]
      .filter(Boolean)
      .join(', ');
    const headers = { ...call.headers, ...(chain && { 'x-forwarded-for': chain }) };
    const options = { method: call.method, headers, localAddress: PROXY_ADDRESS, agent: false };
    const onward = request(this.upstream + call.url!, options, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    );
    call.pipe(onward.on('error', () => response.writeHead(502).end()));
  };
}
