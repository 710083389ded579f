import { checkProxy } from '../../src/operations/doctor/check-proxy';
import { checkPublicUrl } from '../../src/operations/doctor/check-public-url';
import { Settings } from '../../src/platform/config/settings';
import { fails, passes, warns } from '../support/findings';
import { freePort } from '../support/resources';
import { PROXY_ADDRESS, ReverseProxy } from '../support/reverse-proxy';
import { useServer } from '../support/test-server';
import { refused, run, succeeded } from './command';

const proxy = new ReverseProxy();
beforeAll(() => proxy.start());
afterAll(() => proxy.stop());
const api = useServer(() => ({ PUBLIC_URL: proxy.url }));
beforeEach(() => Object.assign(proxy, { upstream: api.url, forwarding: 'replace', intercept: undefined }));

const settings = (overrides = {}) => new Settings({ ...api.environment, ...overrides });

async function serveWith(TRUST_PROXY?: string, PUBLIC_URL = proxy.url) {
  await api.restart({ TRUST_PROXY, PUBLIC_URL });
  proxy.upstream = api.url;
}

describe('PUBLIC_URL', () => {
  it('must be https for a mini-program', async () => {
    expect(await checkPublicUrl(settings())).toEqual(warns('a mini-program cannot call it', 'https'));
  });

  it('must answer', async () => {
    const at = async (scheme) =>
      checkPublicUrl(settings({ PUBLIC_URL: `${scheme}://127.0.0.1:${await freePort()}` }));
    expect(await at('http')).toEqual(warns('ECONNREFUSED', 'Start the server'));
    expect(await at('https')).toEqual(fails('ECONNREFUSED', 'DNS'));
  });

  it('must have a trusted certificate', async () => {
    expect(await checkPublicUrl(settings({ PUBLIC_URL: proxy.tlsUrl }))).toEqual(
      fails('self-signed', 'public authority'),
    );
  });

  it('must be the one that the server was started with', async () => {
    expect(await checkPublicUrl(settings({ PUBLIC_URL: api.url }))).toEqual(
      fails(`for ${proxy.url}/health`, 'Restart'),
    );
  });

  it('must lead to this server, with no redirect', async () => {
    proxy.intercept = (response) => response.writeHead(301, { location: api.url }).end();
    expect(await checkPublicUrl(settings())).toEqual(fails('redirects to', 'final address'));
    proxy.intercept = (response) => response.end('{}');
    expect(await checkPublicUrl(settings())).toEqual(fails('not as this server does', 'pass every path'));
    expect(await checkProxy(settings())).toEqual(warns('Not checked', 'Start it'));
  });
});

describe('TRUST_PROXY', () => {
  it('can be checked only with the secret', async () => {
    expect(await checkProxy(settings({ APP_SECRET: 'another-secret-'.repeat(3) }))).toEqual(
      warns('Not checked', 'Start it'),
    );
    expect(
      (
        await fetch(`${api.url}/health/connection`, {
          headers: { authorization: `Bearer ${(await api.admin()).token}` },
        })
      ).status,
    ).toBe(401);
  });

  it('is needed behind a proxy, and not without one', async () => {
    expect(await checkProxy(settings())).toEqual(fails('share one throttle', `TRUST_PROXY=${PROXY_ADDRESS}`));
    expect(await checkProxy(settings({ PUBLIC_URL: api.url }))).toEqual(passes('There is none'));
  });

  it('must not count too many hops', async () => {
    await serveWith('2');
    proxy.forwarding = 'append';
    expect(await checkProxy(settings())).toEqual(fails('more hops', `TRUST_PROXY=${PROXY_ADDRESS}`));
    expect(await checkProxy(settings({ PUBLIC_URL: api.url }))).toEqual(
      warns('there is no proxy', 'Remove TRUST_PROXY'),
    );
  });

  it('is in doubt if it covers the caller too, until the proxy replaces the header', async () => {
    await serveWith('loopback');
    expect(await checkProxy(settings())).toEqual(passes('sees this machine as 127.0.0.1'));
    proxy.forwarding = 'append';
    expect(await checkProxy(settings())).toEqual(
      warns('A forged address was believed', 'replace X-Forwarded-For'),
    );
  });
});

test('the command passes a sound set-up behind TLS, and fails if the proxy passes no address on', async () => {
  await serveWith(PROXY_ADDRESS, proxy.tlsUrl);
  const environment = { ...api.environment, NODE_EXTRA_CA_CERTS: proxy.certificate };
  proxy.forwarding = 'append';
  const sound = await run(environment, 'doctor');
  expect(sound).toEqual(succeeded('with a trusted certificate'));
  expect(
    [...sound.output.matchAll(/^(\w+) +(\w+)/gm)].map(([, level, subject]) => `${level} ${subject}`),
  ).toEqual([
    'ok Database',
    expect.stringMatching(/^(ok|warn) Storage/),
    'warn Mail',
    'ok Redis',
    'ok WeChat',
    'warn Content',
    'warn Backups',
    'ok PUBLIC_URL',
    'ok Proxy',
  ]);

  proxy.forwarding = 'ignore';
  const faulty = await run(environment, 'doctor');
  expect(faulty).toEqual(refused('Fix: Have it set X-Forwarded-For'));
  expect(faulty.output).toContain('Failed: Proxy.');
});
