import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { freePort } from '../support/resources';
import { TestServer, useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { openConsole, press } from './console-steps';

const api = useServer();
const browser = useBrowser();

test('the page is never cached, and its assets are compressed and cached for good', async () => {
  const page = await fetch(`${api.url}/console/`);
  expect(page.headers.get('cache-control')).toBe('no-store');
  expect(page.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  const script = await fetch(new URL(/src="([^"]+\.js)"/.exec(await page.text())![1]!, page.url));
  expect(await script.text()).toContain('consoleui');
  expect(script.headers.get('content-encoding')).toBe('gzip');
  expect(script.headers.get('cache-control')).toContain('immutable');
  expect((await fetch(`${api.url}/console/assets/missing.js`)).status).toBe(404);
});

test('opened as localhost it moves to the issuer, and a failed load can be tried again', async () => {
  const member = await api.member();
  const url = `${api.url.replace('127.0.0.1', 'localhost')}/console/#/data`;
  const page = await openConsole(browser, url, member.email, { otherOrigins: [api.url] });
  expect(page.url()).toBe(`${api.url}/console/#/data`);

  await page.route('**/api-keys?*', (route) => route.abort(), { times: 1 });
  await page.getByRole('link', { name: 'API keys' }).click();
  expect(await page.getByRole('alert').innerText()).toContain('Check your connection');
  await press(page, 'Try again');
  await page.getByText('You have no API key.').waitFor();
});

test('it works behind a proxy that gives it a path', async () => {
  const port = await freePort();
  const publicUrl = `http://127.0.0.1:${port}/accounts-api`;
  const behind = await new TestServer().start({ PUBLIC_URL: publicUrl });
  const proxy = createServer((incoming, outgoing) => {
    const { url = '', method, headers } = incoming;
    if (!url.startsWith('/accounts-api/')) return void outgoing.writeHead(404).end();
    const onward = request(behind.url + url.slice('/accounts-api'.length), { method, headers }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode!, reply.headers)),
    );
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  }).listen(port, '127.0.0.1');
  await once(proxy, 'listening');
  try {
    const member = await behind.member();
    const page = await openConsole(browser, `${publicUrl}/console`, member.email);
    expect(await page.locator('.steps').innerText()).toContain(member.email);
  } finally {
    proxy.close().closeAllConnections();
    await behind.stop();
  }
});
