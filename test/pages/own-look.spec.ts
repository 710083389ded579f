import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Brand } from '../../src/platform/brand/brand';
import { Settings } from '../../src/platform/config/settings';
import { must } from '../support/access-steps';
import { newUclAddress } from '../support/campus-steps';
import { apiKeyOf, turnOnSecondFactor } from '../support/credential-steps';
import { mailedCode } from '../support/mail-code-steps';
import { PlainBrowser } from '../support/plain-browser';
import { relyingParty } from '../support/relying-party';
import { askByAddress, confirmedMember, queueEmptied } from '../support/request-steps';
import { scratchFolder } from '../support/resources';
import { linkWechat } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { PASSWORD, useServer } from '../support/test-server';

const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>';
const PRIVACY_URL = 'https://chess.example.org/privacy';
const inbox = useInbox();
const api = useServer((server) => {
  const LOGO_FILE = join(scratchFolder(), 'logo.svg');
  writeFileSync(LOGO_FILE, LOGO);
  const names = { ORGANISATION_NAME: 'Chess <&> Go', ORGANISATION_NAME_ZH: '棋社' };
  return {
    ...inbox.settings,
    ...server.providerSettings,
    ...names,
    LOGO_FILE,
    BRAND_COLOUR: '#046',
    PRIVACY_URL,
  };
});
const LEFT_OVER = /UCLCSSA|学联|Chinese Students|中国学生|\{[a-z]\w*\}/;

describe.each([
  ['en', 'Chess &lt;&amp;&gt; Go'],
  ['zh-CN', '棋社'],
])('in %s', (locale, name) => {
  const expectOwnLook = (html: string) => {
    for (const part of [name, `${api.url}/organisation/logo`, PRIVACY_URL]) expect(html).toContain(part);
    expect(html).not.toMatch(LEFT_OVER);
  };

  it('the pages bear the name, the logo, the colour and the privacy link', async () => {
    const site = await relyingParty(api, { scopes: ['openid', 'membership', 'groups'] });
    const member = await api.member({ name: 'Mei' });
    const browser = await site.arrive({ scope: 'openid membership groups' }, { 'accept-language': locale });
    const [first, pages] = [browser.url, [browser.html]];
    pages.push((await browser.submit('/scan')).html);
    await browser.open(first);
    pages.push((await browser.submit('/password', { login: member.email, password: PASSWORD })).html);
    const { authorizeUrl } = await must(member.post('/users/me/identities/facebook'));
    for (const url of [
      '/',
      '/oauth/logout',
      '/oauth/device',
      authorizeUrl,
      (await inbox.next(member.email)).link,
    ])
      pages.push((await browser.open(url)).html);
    pages.forEach(expectOwnLook);
    expect(pages[0]).toContain('--brand: #004466');
  });

  it('so do mail, the inbox and the authenticator', async () => {
    const [member, uclEmail] = [await confirmedMember(api, inbox), newUclAddress()];
    await must(member.patch('/users/me', { locale }));
    await apiKeyOf(member);
    await linkWechat(api, member, { openid: member.id });
    await must(member.post('/requests', { type: 'uclverification', email: uclEmail }));
    const { id } = await must(member.post('/requests', { type: 'upgrade' }));
    await must((await api.admin()).post(`/requests/${id}/approve`, {}));
    expect((await must(member.post('/users/me/second-factor'))).uri).toContain('issuer=Chess');
    await turnOnSecondFactor(member);
    await mailedCode(api, inbox, member.email);
    for (const type of ['passwordreset', 'usernamereminder']) await askByAddress(api, type, member.email);
    await queueEmptied(api);
    const mails = [...inbox.to(member.email).slice(1), ...inbox.to(uclEmail)];
    expect(mails.length).toBeGreaterThanOrEqual(7);
    for (const { subject, text, html, parsed } of mails) {
      expectOwnLook(html);
      expect(subject + text + parsed.from.value[0].name).not.toMatch(LEFT_OVER);
      // Chinese has no space beside a Chinese name, and no scope's code.
      if (locale !== 'en') expect(subject + text).not.toMatch(/ 棋社|棋社 |profile:read/);
    }
    expect((await member.get(`/users/me/notifications?locale=${locale}`)).text).not.toMatch(LEFT_OVER);
  });
});

it('serves the logo so that no script in it can run', async () => {
  const { text, headers } = await api
    .client()
    .get(new URL((await must(api.client().get('/organisation'))).logoUrl).pathname);
  expect([text, headers['content-type']]).toEqual([LOGO, 'image/svg+xml']);
  expect(headers['content-security-policy']).toContain('sandbox');
});

it('leads from / to the console and to Swagger UI', async () => {
  const home = await new PlainBrowser([api.url]).open(api.url);
  expect(home.html).toContain('href="console/"');
  expect((await home.follow('Developers')).html).toContain('swagger-ui');
});

it("gives Swagger UI a filter, the association's name, ordered tags and a link to the console", async () => {
  const { info, tags, paths } = (await api.client().get('/openapi.json')).body;
  expect(info).toMatchObject({
    title: 'Chess <&> Go API',
    description: expect.stringContaining('(/console/)'),
  });
  expect(info.description).not.toMatch(LEFT_OVER);
  const names = tags.map(({ name }) => name);
  const used = Object.values<any>(paths).flatMap((path) =>
    Object.values<any>(path).flatMap((route) => route.tags),
  );
  expect(names.slice(0, 3)).toEqual(['auth', 'admin', 'requests']);
  expect(new Set(names)).toEqual(new Set(used));
  expect(await (await fetch(`${api.url}/docs/swagger-ui-init.js`)).text()).toContain('"filter": true');
});

it.each([
  ['BRAND_COLOUR', 'red; background: none'],
  ['PRIVACY_URL', 'javascript:void(0)'],
  ['ORGANISATION_NAME', 'Two\nlines'],
  ['LOGO_FILE', 'absent.png'],
  ['LOGO_FILE', __filename],
])('refuses a wrong %s by name', (name, value) => {
  expect(() => new Brand(new Settings({ [name]: value }))).toThrow(name);
});

it('keeps any colour readable in both themes', () => {
  const light = (hex: string) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const part = parseInt(hex.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
      return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  fc.assert(
    fc.property(fc.nat(0xffffff), (number) => {
      const { colour, colourOnDark } = new Brand(
        new Settings({ BRAND_COLOUR: number.toString(16).padStart(6, '0') }),
      );
      expect(light('#f5f3f7') / light(colour)).toBeGreaterThanOrEqual(4.5);
      expect(light(colourOnDark) / light('#232027')).toBeGreaterThanOrEqual(4.5);
    }),
    { seed: 1826, numRuns: 300 },
  );
});
