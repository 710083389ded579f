import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../support/resources';
import { TestServer } from '../support/test-server';

/** A server on `localhost`, behind a proxy that holds each reply to a browser for `line.delay` milliseconds. */
export function useSlowLine(environment: (server: TestServer) => object) {
  const api = new TestServer();
  const line = { delay: 300, posts: [] as string[] };
  let target: string;
  const proxy = createServer((incoming, outgoing) => {
    const { method, url: path, headers } = incoming;
    const isBrowser = /Chrome/.test(headers['user-agent'] ?? '');
    if (isBrowser && method === 'POST') line.posts.push(path!);
    const onward = request(target, { method, path, headers }, (reply) => {
      void sleep(isBrowser ? line.delay : 0).then(() =>
        reply.pipe(outgoing.writeHead(reply.statusCode!, reply.headers)),
      );
    });
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  beforeAll(async () => {
    const port = await freePort();
    await once(proxy.listen(port, '127.0.0.1'), 'listening');
    await api.start((server) => ({ ...environment(server), PUBLIC_URL: `http://localhost:${port}` }));
    [target, api.url] = [api.url, `http://localhost:${port}`];
  });
  afterAll(() => {
    proxy.close().closeAllConnections();
    return api.stop();
  });
  return { api, line };
}
