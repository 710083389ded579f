import type { Server, ServerResponse } from 'node:http';
import { Server as Listener } from 'node:net';
import { SECOND } from '../platform/time';

/** A proxy may be sending on a kept-alive connection at this moment. Cutting it would fail that request. */
const LINGER = 0.5 * SECOND;

/** Takes no new connection, answers what arrives on the open ones, and cuts what is left after `patience`. */
export async function drain(http: Server, patience: number): Promise<void> {
  if (!http.listening) return;
  http.prependListener('request', (_request, response: ServerResponse) =>
    response.setHeader('connection', 'close'),
  );
  const startedAt = Date.now();
  const sweep = setInterval(() => {
    const waited = Date.now() - startedAt;
    if (waited >= patience) http.closeAllConnections();
    else if (waited >= LINGER) http.closeIdleConnections();
  }, 100);
  // The HTTP server's own close would drop the idle connections at once.
  await new Promise((resolve) => Listener.prototype.close.call(http, resolve));
  clearInterval(sweep);
}
