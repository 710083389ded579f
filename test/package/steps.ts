import { join } from 'node:path';
import { Client } from '../support/client';
import { follow, png, quartersOf, setAvatar, UPRIGHT } from '../support/images';
import { PlainBrowser } from '../support/plain-browser';
import { relyingParty } from '../support/relying-party';
import { freePort, PASSWORD } from '../support/resources';
import { newMember, Program, whoIs } from '../system/processes';
import { SHELL } from './commands';

export const ADMIN = { ADMIN_EMAIL: 'chair@example.org', ADMIN_PASSWORD: PASSWORD };

export const binIn = (folder: string) => join(folder, 'node_modules/.bin/uclcssa-api');

/** Runs the command that an install left in `folder`, on the `node` that comes first in `PATH`. */
export async function serveInstalled(folder: string, PATH = SHELL.PATH) {
  const env = { PATH, PORT: `${await freePort()}`, ...ADMIN };
  const program = await new Program(binIn(folder), ['serve'], { cwd: folder, env }).prints('is ready at');
  return Object.assign(program, { client: new Client(`http://127.0.0.1:${env.PORT}`) });
}

/** Touches all that a package could leave out: migrations, native modules, pages and static files. */
export async function expectWholeProduct(server: { client: Client }) {
  await expectMemberWithAvatar(server);
  await expectOpenIdProvider(server.client);
  await expectPageWithAssets(server.client, '/docs', 'swagger-ui');
  await expectPageWithAssets(server.client, '/console/', '<div id="root">');
}

async function expectMemberWithAvatar(server: { client: Client }) {
  const { id, token } = await newMember(server);
  expect(await whoIs(server, token)).toMatchObject({ id });
  const { data } = await setAvatar(server.client.withToken(token), await png());
  expect(await quartersOf((await follow(data.avatar)).bytes)).toEqual(UPRIGHT);
}

async function expectOpenIdProvider(client: Client) {
  const { data } = await client.post('/auth/login', { login: ADMIN.ADMIN_EMAIL, password: PASSWORD });
  const api: any = { url: client.url, admin: () => client.withToken(data.token) };
  const site = await relyingParty(api, { grantTypes: ['authorization_code', 'client_credentials'] });

  const tokens = await site.oidc.clientCredentialsGrant(site.config, { scope: 'profile:read' });
  expect(await site.oidc.tokenIntrospection(site.config, tokens.access_token)).toMatchObject({
    active: true,
    client_id: site.client.id,
  });
  const browser = await new PlainBrowser([client.url]).open((await site.begin()).url);
  expect(browser.title).toContain('Sign in');
}

async function expectPageWithAssets(client: Client, path: string, text: string) {
  const page = await new PlainBrowser([client.url]).open(client.url + path);
  expect(page.html).toContain(text);
  const assets = [...page.html.matchAll(/(?:src|href)=["'](\.[^"']+\.(?:js|css))["']/g)];
  expect(assets.length).toBeGreaterThan(1);
  for (const [, asset] of assets) {
    const reply = await fetch(new URL(asset!, page.url));
    await reply.arrayBuffer();
    expect({ asset, status: reply.status }).toEqual({ asset, status: 200 });
  }
}
