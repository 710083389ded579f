import type { Server, ServerResponse } from 'node:http';
import { Server as Listener } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SECOND } from '../platform/time';

/** A proxy may be sending on a kept-alive connection at this moment. Cutting it would fail that request. */
const LINGER = 0.5 * SECOND;
/** In milliseconds. */
const IDLE_TURN = 0.2;

/** Takes no new connection, answers what arrives on the open ones, and cuts what is left after `patience`. */
export async function drain(http: Server, patience: number): Promise<void> {
  if (!http.listening) return;
  http.prependListener('request', (_request, response: ServerResponse) =>
    response.setHeader('connection', 'close'),
  );
  const startedAt = Date.now();
  await acceptWaiting(http, startedAt + patience / 4);
  const closedAt = Date.now();
  const sweep = setInterval(() => {
    if (Date.now() >= startedAt + patience) http.closeAllConnections();
    else if (Date.now() >= closedAt + LINGER) http.closeIdleConnections();
  }, 100);
  // The HTTP server's own close would drop the idle connections at once.
  await new Promise((resolve) => Listener.prototype.close.call(http, resolve));
  clearInterval(sweep);
}

/** For the requests that were under way as the drain began, so that a proxy does not reuse their connections. */
export function drainHook(
  request: FastifyRequest,
  reply: FastifyReply,
  _payload: unknown,
  done: () => void,
): void {
  if (!request.server.server.listening) reply.header('connection', 'close');
  done();
}

/** Closing the port resets the connections in its backlog, and Node accepts only one in each turn of its loop. */
async function acceptWaiting(http: Server, deadline: number): Promise<void> {
  let mayHaveBacklog = true;
  const onConnection = (): void => void (mayHaveBacklog = true);
  http.on('connection', onConnection);
  await nextTurn();
  while (mayHaveBacklog && Date.now() < deadline) {
    mayHaveBacklog = false;
    const turnBegan = performance.now();
    await nextTurn();
    // More may have come during a busy turn.
    mayHaveBacklog ||= performance.now() - turnBegan > IDLE_TURN;
  }
  http.off('connection', onConnection);
}
