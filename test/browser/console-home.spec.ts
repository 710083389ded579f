import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_WEEK } from '../../src/sandbox/ucl/sample-timetable';
import { newUclAddress } from '../support/campus-steps';
import { eventually, scratchFolder } from '../support/resources';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, look, lookTwice, openConsole, PHONE, press } from './console-steps';

const logo = join(scratchFolder(), 'logo.svg');
writeFileSync(
  logo,
  '<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32"><circle cx="16" cy="16" r="14" fill="teal"/></svg>',
);
const inbox = useInbox();
const api = useServer(
  () => ({
    ...inbox.settings,
    ORGANISATION_NAME: 'Example Tea Society',
    ORGANISATION_NAME_ZH: '示例茶社',
    // Too pale to be read as it is.
    BRAND_COLOUR: '#33ccaa',
    LOGO_FILE: logo,
    PRIVACY_URL: 'https://example.org/privacy',
  }),
  'localhost',
);
const browser = useBrowser();

test("the home leads a new member to a card and a timetable, in the society's own look", async () => {
  const member = await api.member({ name: 'Mei', surname: 'Lin' });
  const page = await openConsole(browser, `${api.url}/console/`, member.email, PHONE);
  const steps = page.locator('.steps li');
  await steps.nth(2).waitFor();
  await look(page, 'home-new');
  await act(page, 'Enter the code', { code: (await inbox.next(member.email)).code! });
  await steps.nth(2).waitFor({ state: 'detached' });
  const email = newUclAddress();
  await act(page, 'Verify a UCL address', { email });
  await act(page, 'Enter the code', { code: (await inbox.next(email)).code! });
  await act(page, 'Apply for membership');
  await page.getByText('Your request is waiting for staff.').waitFor();
  const [{ id }] = (await member.get('/requests?type=upgrade')).data;
  const expiresAt = new Date(Date.now() + 10 * 86_400_000).toISOString();
  await (await api.admin()).post(`/requests/${id}/approve`, { expiresAt });

  await page.getByLabel('Calendar link').fill(api.ucl.sampleLink);
  await press(page, 'Save the link');
  await steps.getByRole('button', { name: 'Renew' }).waitFor();
  await page.locator('.lesson').first().waitFor();
  expect(await page.locator('.lesson').count()).toBe(SAMPLE_WEEK.length);
  expect(await page.locator('.days > div').first().innerText()).toMatch(/^Mon.*\s+09:00–10:00\s+Algorithms/);
  await page.locator('.member-card .logo').waitFor();
  expect(await page.title()).toBe('Home · Example Tea Society');
  await lookTwice(page, 'home');

  await page.getByText('Day', { exact: true }).click();
  const weekday = new Date().toLocaleDateString('en', { weekday: 'short', timeZone: 'Europe/London' });
  for (let left = 'MonTueWedThuFriSatSun'.indexOf(weekday) / 3; left > 0; left--)
    await press(page, 'Previous day');
  await page.locator('.lesson').getByText('09:00–10:00').waitFor();
  expect(await page.locator('.days h3').allInnerTexts()).toEqual([expect.stringMatching(/^Mon/)]);

  await press(page, '中文');
  await page.locator('.member-card').getByText('示例茶社').waitFor();
  await look(page, 'home-zh');
  expect((await page.title()) + (await page.locator('body').innerText())).not.toMatch(/UCLCSSA|学联/);
  await act(page, '删除链接');
  await page.getByLabel('课表订阅链接').waitFor();
});

test('the language follows the person, and signing out reaches the other tab', async () => {
  const member = await api.member();
  await member.patch('/users/me', { locale: 'zh-CN' });
  const page = await openConsole(browser, `${api.url}/console/#/profile`, member.email, PHONE);
  await page.getByRole('heading', { name: '个人资料' }).waitFor();
  await page.getByText('请验证你的邮箱').waitFor();
  await look(page, 'profile-zh');
  await press(page, 'English');
  await eventually(async () => (await member.get('/users/me')).data.locale === 'en-GB');
  await eventually(async () => (await page.getByLabel('Language of mail').inputValue()) === 'en');
  expect(await page.evaluate('document.cookie')).toContain('uclcssa_locale=en');

  await member.patch('/users/me', { locale: 'zh-CN' });
  const other = await page.context().newPage();
  await other.goto(`${api.url}/console/`);
  await other.getByRole('heading', { name: 'Home' }).waitFor();
  const { token } = JSON.parse(await other.evaluate<string>('sessionStorage.getItem("uclcssa.session")'));
  await press(page, 'Sign out');
  await other.getByText('You are not signed in.').waitFor();
  await eventually(async () => (await api.client().withToken(token).get('/users/me')).status === 401);
  expect(await other.getByRole('heading').innerText()).toBe('Example Tea Society');
  expect(await other.getByRole('link', { name: 'Privacy notice' }).getAttribute('href')).toBe(
    'https://example.org/privacy',
  );
  await look(other, 'signed-out-own');
});

test('a double tap acts once, and a passkey is added, named and removed, but not offered in WeChat', async () => {
  const member = await api.member();
  const page = await openConsole(browser, `${api.url}/console/#/security`, member.email, PHONE);
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('WebAuthn.enable');
  await devTools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  const passkeys = async () => (await member.get('/users/me/passkeys')).data;

  // Twice would switch back. The taps carry their own times, so that a busy machine cannot part them.
  const { x, y } = (await page.getByRole('button', { name: '中文' }).boundingBox())!;
  const now = Date.now() / 1000;
  for (const [index, type] of (['touchStart', 'touchEnd', 'touchStart', 'touchEnd'] as const).entries()) {
    const touchPoints = type === 'touchStart' ? [{ x: x + 25, y: y + 12 }] : [];
    await devTools.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp: now + index * 0.06 });
  }
  await page.getByText('你还没有通行密钥。').waitFor();
  await look(page, 'security-zh');
  await press(page, 'English');

  await page.getByRole('button', { name: 'Add a passkey' }).dblclick();
  await page.getByRole('dialog').getByLabel('Name').fill('Phone');
  await page.getByRole('button', { name: 'Continue' }).dblclick();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await act(page, 'Rename', { name: 'Old phone' });
  expect(await passkeys()).toMatchObject([{ name: 'Old phone' }]);
  await press(page, 'Add a passkey');
  await page.getByRole('dialog').getByLabel('Name').fill('Again');
  await press(page, 'Continue');
  await page.getByText('This device already has a passkey').waitFor();
  await press(page, 'Cancel');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await look(page, 'passkeys');

  await page.addInitScript("Object.defineProperty(navigator, 'userAgent', { value: 'MicroMessenger/8.0' })");
  await page.reload();
  await page.getByText('Old phone').waitFor();
  expect(await page.getByRole('button', { name: 'Add a passkey' }).count()).toBe(0);
  await act(page, 'Remove');
  await page.getByRole('heading', { name: 'Passkeys' }).waitFor({ state: 'detached' });
  expect(await passkeys()).toEqual([]);
});
