import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PlainBrowser } from '../support/plain-browser';
import { eventually, freePort } from '../support/resources';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();
const guide = readFileSync(join(__dirname, '../../docs/sign-in-with-uclcssa.md'), 'utf8');
const example = (language) => guide.split(`\`\`\`${language}\n`)[1]!.split('```')[0]!;

test("the guide's site signs a member in, and nobody with that callback in another browser", async () => {
  const PORT = `${await freePort()}`;
  const url = `http://127.0.0.1:${PORT}`;
  const details = { ...JSON.parse(example('json')), redirectUris: [`${url}/callback`] };
  const { data: client } = await (await api.admin()).post('/oauth-clients', details);
  const site = spawn(process.execPath, ['--input-type=module', '--eval', example('js')], {
    cwd: __dirname,
    env: { ISSUER: api.url, CLIENT_ID: client.id, CLIENT_SECRET: client.secret, PORT },
  });
  const ended = once(site, 'close');
  let output = '';
  for (const stream of [site.stdout, site.stderr]) stream.on('data', (text) => (output += text));
  try {
    await eventually(() => output, 'the site to start');
    expect(output).toContain(`Open ${url}`);
    const member = await api.member({ name: '小梅' });
    const browser = await new PlainBrowser([url, api.url]).open(url);
    await browser.submit('/password', { login: member.email, password: PASSWORD });
    expect((await browser.submit('/consent')).html).toBe('Hello, 小梅. Member: no.');

    const stopsShort = await new PlainBrowser([api.url]).open((await new PlainBrowser([url]).open(url)).url);
    await stopsShort.submit('/password', { login: member.email, password: PASSWORD });
    expect(stopsShort.query).toHaveProperty('code');
    expect((await browser.open(stopsShort.url)).html).toBe('Not signed in.');
  } finally {
    site.kill();
    await ended;
  }
});
