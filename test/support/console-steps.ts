import { createHash, randomBytes } from 'node:crypto';
import { PlainBrowser } from './plain-browser';
import { PASSWORD, type TestServer } from './test-server';

/** The access token that the console gets by signing in. Given a browser, it uses that browser's sign-in. */
export async function consoleToken(
  api: TestServer,
  login: string | ((browser: PlainBrowser) => Promise<unknown>),
  browser = new PlainBrowser([api.url]),
) {
  const discovery = (await api.client().get('/.well-known/openid-configuration')).body;
  const verifier = randomBytes(32).toString('base64url');
  const client = { client_id: 'consoleui', redirect_uri: `${api.url}/console/` };
  const query = new URLSearchParams({
    ...client,
    response_type: 'code',
    scope: 'openid',
    code_challenge: createHash('sha256').update(verifier).digest('base64url'),
    code_challenge_method: 'S256',
  });
  await browser.open(`${discovery.authorization_endpoint}?${query.toString()}`);
  if (!browser.url.startsWith(client.redirect_uri))
    await (typeof login === 'string'
      ? browser.submit('/password', { login, password: PASSWORD })
      : login(browser));
  const code = new URL(browser.url).searchParams.get('code') ?? '';
  const body = new URLSearchParams({
    ...client,
    grant_type: 'authorization_code',
    code,
    code_verifier: verifier,
  });
  const answer: any = await (await fetch(discovery.token_endpoint, { method: 'POST', body })).json();
  if (!answer.access_token) throw new Error(`No token after ${browser.url}: ${JSON.stringify(answer)}`);
  return answer.access_token;
}
