import { readFileSync } from 'node:fs';
import { TOTP } from 'otpauth';
import sharp from 'sharp';
import { relyingParty } from '../support/relying-party';
import { PASSWORD, useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, enterPassword, goTo, look, openConsole, PHONE, press } from './console-steps';

const api = useServer();
const browser = useBrowser();

test('a member looks after their profile, membership and connections on a phone', async () => {
  const member = await api.member();
  const other = await api.member({ username: 'taken' });
  const admin = await api.admin();
  await admin.patch(`/accounts/${member.id}`, { membership: { tier: 'annual' } });
  await member.post('/users/me/identities/wechat', { code: api.wechat.issueCode({ openid: 'console' }) });
  const app = await (await relyingParty(api)).tokensFor(member.email, { scope: 'openid profile:read' });
  const page = await openConsole(browser, `${api.url}/console/#/profile`, member.email, PHONE);
  expect(await page.locator('nav a[href="#/members"]').count()).toBe(0);

  await page.getByLabel('Given name').fill('Mei');
  await page.getByLabel('Username').fill((await other.get('/users/me')).data.username);
  await press(page, 'Save');
  expect(await page.getByRole('alert').innerText()).toMatch(/Request id: \S+/);
  expect(await page.getByLabel('Username').getAttribute('aria-invalid')).toBe('true');
  await look(page, 'profile');
  await page.getByLabel('Username').fill('mei');
  await press(page, 'Save');
  await page.getByText('Saved.').waitFor();
  const buffer = await sharp({ create: { width: 64, height: 64, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();
  await page.locator('[type=file]').setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer });
  await page.locator('main img').waitFor();
  await page.evaluate('document.querySelector("main img").decode()');
  expect((await member.get('/users/me')).data).toMatchObject({
    name: 'Mei',
    username: 'mei',
    avatar: expect.any(String),
  });

  await goTo(page, 'Membership');
  await page.getByAltText('Your card as a QR code').waitFor();
  await act(page, 'Renew', { note: 'Paid on Monday' });
  await page.getByText('Paid on Monday').waitFor();
  await look(page, 'membership');

  await goTo(page, 'Connections');
  await look(page, 'connections');
  await act(page, 'Unlink');
  expect((await member.get('/users/me/identities')).data).toEqual([]);

  await act(page, 'Revoke');
  expect((await api.client().withToken(app.access_token).get('/users/me')).status).toBe(401);

  await press(page, '中文');
  await page.getByText('尚未绑定其他身份。').waitFor();
  expect(await page.locator('html').getAttribute('lang')).toBe('zh-CN');
});

test('a member ends a session, changes their password, adds a second factor, and leaves', async () => {
  const member = await api.member();
  const page = await openConsole(browser, `${api.url}/console/#/security`, member.email);
  await act(page, 'End session');
  expect((await member.get('/users/me')).status).toBe(401);

  await page.getByLabel('Current password').fill(PASSWORD);
  await page.getByLabel('New password').fill('Malet-Place-1907');
  await press(page, 'Change password');
  await page.getByText('Your password is changed.').waitFor();
  const again = await api.signIn(member.email, 'Malet-Place-1907');

  await press(page, 'Set up');
  const secret = await page.locator('main pre').innerText();
  expect(await page.locator('a[href^="otpauth:"]').getAttribute('href')).toContain(secret);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await press(page, 'Copy');
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe(secret);
  // This server's host is an IP address.
  expect(await page.getByText('Passkeys').count()).toBe(0);
  await look(page, 'security');
  await page.getByLabel('The code that it shows').fill(new TOTP({ secret }).generate());
  await press(page, 'Turn on');
  await press(page, 'I have saved it');
  await page.getByText('Recovery codes left').waitFor();

  await goTo(page, 'My data');
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download my data')]);
  expect(JSON.parse(readFileSync(await file.path(), 'utf8')).user).toMatchObject({
    id: member.id,
    hasSecondFactor: true,
  });
  await press(page, 'Delete my account');
  await page.getByRole('checkbox').check();
  await page.getByRole('dialog').locator('[type=submit]').click();
  await page.getByText('You are not signed in.').waitFor();
  await look(page, 'signed-out');
  expect((await again.get('/users/me')).status).toBe(401);
});

test('an old sign-in is renewed on the way to an API key, and signing out ends the session', async () => {
  const member = await api.member();
  const page = await openConsole(browser, `${api.url}/console/#/api-keys`, member.email);
  await api.sql("UPDATE sessions SET created_at = created_at - interval '1 hour' WHERE user_id = $1", [
    member.id,
  ]);
  await page.reload();
  await press(page, 'Create a key');
  await page.getByLabel('Name').fill('Backup');
  await page.getByRole('dialog').locator('[type=submit]').click();
  await page.getByRole('alert').waitFor();
  await look(page, 'api-key');
  await press(page, 'Sign in again');
  await enterPassword(page, member.email);

  const key = await page.getByRole('dialog').locator('pre').innerText();
  expect((await member.get('/api-keys')).data).toMatchObject([{ name: 'Backup' }]);
  expect((await api.client().withToken(key).get('/users/me')).data.id).toBe(member.id);
  await press(page, 'I have saved it');

  const { token } = JSON.parse(await page.evaluate<string>('sessionStorage.getItem("uclcssa.session")'));
  await press(page, 'Sign out');
  await page.waitForURL(/\/oauth\//);
  expect((await api.client().withToken(token).get('/users/me')).status).toBe(401);
  await press(page, 'Sign out');
  await page.locator('#password').waitFor();
});
