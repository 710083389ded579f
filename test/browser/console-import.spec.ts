import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, agree, lookTwice, openConsole, PHONE, press } from './console-steps';

const api = useServer();
const browser = useBrowser();

async function load(login: string, lines: string[]) {
  const page = await openConsole(browser, `${api.url}/console/#/import`, login, {
    ...PHONE,
    locale: 'zh-CN',
  });
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(lines.join('\r\n')) });
  return page;
}

const figure = (page: Page, text: string) => page.locator('.figure').filter({ hasText: text }).waitFor();

test("a form's export is loaded, one column is corrected, and it is imported", async () => {
  const staff = await api.withRole('staff');
  await (await api.admin()).post('/tiers', { code: 'annual', nameZh: '年度会员', months: 12 });
  const page = await load(staff.email, [
    '序号,提交答卷时间,1、您的姓名：,2、UCL邮箱,3、个人邮箱',
    '1,2026/10/3 10:00:00,王小雨,xiaoyu@example.com,rain@example.org',
    '2,2026/10/3 10:05:00,李明,ming@example.com,没有',
  ]);
  await page.getByRole('cell', { name: 'xiaoyu@example.com' }).waitFor();
  await page.getByLabel('个人邮箱').selectOption('email');
  await page.getByRole('cell', { name: 'rain@example.org' }).waitFor();
  expect(await page.getByLabel('UCL邮箱').inputValue()).toBe('');
  await page.getByLabel('统一设为').selectOption('annual');
  await figure(page, '开通会员1');
  await lookTwice(page, 'mapping');

  const [file] = await Promise.all([page.waitForEvent('download'), press(page, '下载被拒绝的行')]);
  expect(readFileSync(await file.path(), 'utf8')).toMatch(/李明,ming@example.com/);
  expect((await staff.get('/accounts?email=rain@example.org')).data).toEqual([]);

  await press(page, '导入此名单');
  expect(await page.getByLabel('邮件的语言').inputValue()).toBe('zh-CN');
  await page.getByLabel('邮件的语言').selectOption('en');
  await agree(page);
  await page.getByRole('heading', { name: '名单已导入' }).waitFor();
  expect((await staff.get('/accounts?email=rain@example.org')).data).toMatchObject([
    { name: '王小雨', locale: 'en', membership: { tier: 'annual' } },
  ]);
});

test('a list whose columns are unsettled asks, and a longer membership is kept by default', async () => {
  const staff = await api.withRole('staff');
  const member = await api.member();
  // A row waits for an address that is not yet confirmed.
  await api.sql('UPDATE users SET email_verified = true WHERE id = $1', [member.id]);
  await staff.patch(`/accounts/${member.id}`, { membership: { tier: 'gold', expiresAt: '2099-09-30' } });
  const before = (await member.get('/users/me')).data.membership;
  const page = await load(staff.email, [
    'Email 1,Email 2,Tier,Expires',
    `buyer@example.org,${member.email},gold,2098-09-30`,
    'other@example.org,guest@example.org,silver,2098-09-30',
  ]);
  await page.getByRole('alert').getByText('Email 2').waitFor();
  await lookTwice(page, 'unsettled');
  await page.getByLabel('Email 2').selectOption('email');
  await page.getByRole('note').getByText('silver').waitFor();
  await figure(page, '缩短会员资格0');
  await page.getByLabel('保留更长的会员资格').uncheck();
  await figure(page, '缩短会员资格1');
  await page.getByLabel('保留更长的会员资格').check();
  await act(page, '导入此名单');
  expect((await member.get('/users/me')).data.membership).toEqual(before);
  expect((await staff.get('/accounts?membershipTier=silver')).data).toMatchObject([
    { email: 'guest@example.org' },
  ]);
});
