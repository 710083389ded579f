import { NEW_PASSWORD, resetMail } from '../support/request-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';
import { screenshot, useBrowser } from './browser';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const browser = useBrowser();

const PHONE = {
  viewport: { width: 360, height: 640 },
  isMobile: true,
  hasTouch: true,
  userAgent:
    'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148 MicroMessenger/8.0.49(0x18003137) NetType/WIFI Language/zh_CN',
};

async function look(page, name) {
  await screenshot(page, name);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.viewport.width);
}

test.each([
  ['en', 'New password', 'Your password is changed', 'already been used'],
  ['zh-CN', '新密码', '密码已修改', '已使用'],
])("a phone in WeChat's browser resets a password from the mail: %s", async (locale, label, done, spent) => {
  const member = await api.member();
  await member.patch('/users/me', { locale });
  const mail = await resetMail(api, inbox, member.email);
  const { page } = await browser.open(`${api.url}/health`, { ...PHONE, locale });
  await page.goto('about:blank');
  await page.setContent(mail.html);
  await look(page, `reset-${locale}-1-mail`);
  await page.getByRole('link').first().tap();

  const submit = async (password) => {
    await page.getByLabel(label).fill(password);
    await page.getByRole('button').tap();
  };
  await submit('short');
  await page.getByRole('alert').waitFor();
  await look(page, `reset-${locale}-2-refused`);
  await submit(NEW_PASSWORD);
  expect(await page.getByRole('status').innerText()).toContain(done);
  await look(page, `reset-${locale}-3-done`);
  expect((await api.signIn(member.email, NEW_PASSWORD)).id).toBe(member.id);

  await page.goto(mail.link!);
  expect(await page.getByRole('alert').innerText()).toContain(spent);
  await look(page, `reset-${locale}-4-spent`);
});

test('a chosen language lasts to the end, and a long address fits the screen', async () => {
  const member = await api.member({ email: `${'x'.repeat(60)}@example.org` });
  const { page } = await browser.open((await inbox.next(member.email)).link!, { ...PHONE, locale: 'en' });
  await page.getByRole('link', { name: '中文' }).tap();
  await page.getByRole('heading', { name: '验证邮箱' }).waitFor();
  await look(page, 'confirm');
  await page.getByRole('button').tap();
  expect(await page.getByRole('status').innerText()).toContain('邮箱已验证');
});
