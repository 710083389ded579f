import { readFileSync } from 'node:fs';
import { unique } from '../support/resources';
import { useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, DESKTOP, goTo, look, openConsole, PHONE, press } from './console-steps';

const api = useServer();
const browser = useBrowser();

const HTML_NAME = '<img src=x onerror=alert(1)>';

const ENGLISH = {
  locale: 'en',
  screen: DESKTOP,
  signUps: 'Sign-ups',
  import: 'Import',
  importIt: 'Import this list',
  rejected: 'Rejected rows',
  imported: 'The list is imported',
  members: 'Members',
  search: 'Search',
  requests: 'Requests',
  approve: 'Approve',
  noRequest: 'No request matches.',
  logs: 'Request logs',
  requestId: 'Request id',
  lookUp: 'Look up',
  cause: 'The password, the login or the WeChat code was wrong.',
};
const CHINESE: typeof ENGLISH = {
  locale: 'zh-CN',
  screen: PHONE,
  signUps: '新注册',
  import: '导入名单',
  importIt: '导入此名单',
  rejected: '被拒绝的行',
  imported: '名单已导入',
  members: '用户',
  search: '搜索',
  requests: '申请',
  approve: '批准',
  noRequest: '没有符合条件的申请。',
  logs: '调用日志',
  requestId: '请求 ID',
  lookUp: '查询',
  cause: '密码、登录名或微信登录码不正确。',
};

test.each([ENGLISH, CHINESE])("a volunteer's first day: $locale", async (words) => {
  const { locale } = words;
  const staff = await api.withRole('staff');
  const applicant = await api.member({ name: HTML_NAME });
  await applicant.post('/requests', { type: 'upgrade', tier: 'annual', note: 'Paid, reference 4471' });
  const failed = await api.client().post('/auth/login', { login: applicant.email, password: 'wrong' });
  const page = await openConsole(browser, `${api.url}/console`, staff.email, { locale, ...words.screen });
  await page.getByRole('heading', { name: words.signUps }).waitFor();
  await look(page, `${locale}-overview`);

  const email = `${unique()}@example.org`;
  const list = `邮箱,姓,名,会员等级,Shoe size\n${email},王,小雨,annual,38\nnot-an-address,李,雷,annual,43\n`;
  const stored = async () => (await staff.get(`/accounts?email=${email}`)).data;
  await goTo(page, words.import);
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'last-year.csv', mimeType: 'text/csv', buffer: Buffer.from(list) });
  await page.getByRole('heading', { name: words.rejected }).waitFor();
  expect(await page.getByRole('note').innerText()).toContain('Shoe size (E)');
  expect(await page.getByRole('table').last().innerText()).toContain('王小雨');
  expect(await stored()).toEqual([]);
  await look(page, `${locale}-import`);
  await act(page, words.importIt);
  await page.getByRole('heading', { name: words.imported }).waitFor();
  expect(await stored()).toMatchObject([{ name: '小雨', membership: { tier: 'annual' } }]);

  await goTo(page, words.members);
  await page.getByRole('link', { name: HTML_NAME }).first().waitFor();
  expect(await page.locator('img[src=x]').count()).toBe(0);
  await look(page, `${locale}-members`);
  await page.getByLabel(words.search).fill(email);
  await page.getByText(staff.email).and(page.locator('td *')).first().waitFor({ state: 'detached' });
  await page.getByRole('link', { name: '王小雨' }).click();
  await page.getByRole('heading', { name: '王小雨' }).waitFor();
  await look(page, `${locale}-member`);

  await goTo(page, words.requests);
  await page.getByRole('link', { name: HTML_NAME }).waitFor();
  await look(page, `${locale}-requests`);
  await act(page, words.approve, { expiresAt: '2099-09-30' });
  await page.getByText(words.noRequest).waitFor();
  expect((await applicant.get('/users/me')).data.membership).toEqual({
    tier: 'annual',
    expiresAt: '2099-09-30T22:59:59.999Z',
  });

  await goTo(page, words.logs);
  await look(page, `${locale}-logs`);
  await page.getByLabel(words.requestId).fill(failed.body.meta.requestId);
  await press(page, words.lookUp);
  expect(await page.getByRole('note').innerText()).toContain(words.cause);
  await look(page, `${locale}-log`);
});

test('staff export the filtered list and check a card, and are not offered the clients', async () => {
  const staff = await api.withRole('staff');
  const member = await api.member({ name: 'Mei', surname: 'Lin' });
  await staff.patch(`/accounts/${member.id}`, { membership: { tier: 'life' } });
  const page = await openConsole(browser, `${api.url}/console/#/members?membershipTier=life`, staff.email);
  expect(await page.getByRole('link', { name: 'OAuth2 clients' }).count()).toBe(0);

  await goTo(page, 'Card check');
  for (const [code, verdict] of [
    [(await member.get('/users/me/card')).data.code, 'Mei'],
    ['forged', 'Not valid'],
  ]) {
    await page.getByLabel('Card code').fill(code);
    await press(page, 'Check');
    await page.getByRole('alert').getByText(verdict).waitFor();
  }
  await look(page, 'card-check');

  await page.goBack();
  await press(page, 'Export');
  await page.getByLabel('Format').selectOption('csv');
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);
  const csv = readFileSync(await file.path(), 'utf8');
  expect(csv).toContain(member.email);
  expect(csv).not.toContain(staff.email);
});

test("the overview's failing mail leads to the requests that it counts", async () => {
  const staff = await api.withRole('staff');
  await api.sql(
    `INSERT INTO requests (id, type, status, email, code_attempts, delivery_state, created_at, expires_at)
     SELECT id, 'passwordreset', 'pending', id || '@example.org', 0, state, now() - age::interval, now()
     FROM (VALUES ('lost', 'failed', '1 day'), ('late', 'retrying', '1 hour'), ('old', 'failed', '31 days')) AS given (id, state, age)`,
  );
  const page = await openConsole(browser, `${api.url}/console`, staff.email);
  await page.getByRole('link', { name: 'Failing mail 2' }).click();
  await page.getByText('lost@example.org').waitFor();
  expect(await page.getByRole('table').getByText('@example.org').allInnerTexts()).toEqual([
    'late@example.org',
    'lost@example.org',
  ]);
});

test('only an admin is offered to clear a second factor', async () => {
  const member = await api.member();
  await api.sql('UPDATE users SET has_second_factor = true WHERE id = $1', [member.id]);
  for (const [role, offers] of [
    ['staff', 0],
    ['admin', 1],
  ] as const) {
    const { email } = await api.withRole(role);
    const page = await openConsole(browser, `${api.url}/console/#/members/${member.id}`, email);
    await page.getByRole('button', { name: 'Suspend' }).waitFor();
    expect(await page.getByRole('button', { name: 'Clear second factor' }).count()).toBe(offers);
  }
});

test('an admin acts as a member, suspends and deletes them, and registers a client', async () => {
  const admin = await api.withRole('admin');
  const member = await api.member({ name: 'Hao' });
  const url = `${api.url}/console/#/members/${member.id}`;
  const page = await openConsole(browser, url, admin.email);
  await act(page, 'Act as this member');
  await page.getByText('You are acting as Hao.').waitFor();
  await press(page, 'Back to my account');
  await page.getByRole('link', { name: 'Audit trail' }).waitFor();
  await page.goto(url);

  await press(page, 'Suspend');
  await look(page, 'suspend');
  await press(page, 'Cancel');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect((await member.get('/users/me')).status).toBe(200);
  await act(page, 'Suspend');
  expect((await admin.get(`/accounts/${member.id}`)).data.status).toBe('suspended');
  await act(page, 'Delete account');
  expect((await admin.get(`/accounts/${member.id}`)).status).toBe(404);

  await goTo(page, 'Audit trail');
  await page.getByRole('cell', { name: 'Account suspended' }).waitFor();
  await look(page, 'audit');

  await goTo(page, 'OAuth2 clients');
  await act(page, 'Register a client', {
    name: 'Film Society',
    redirectUris: 'https://film.example.org/back',
  });
  expect(await page.getByRole('dialog').locator('pre').last().innerText()).toMatch(/^\S{32,}$/);
  await press(page, 'I have saved it');
  await act(page, 'Edit', { name: 'Cinema Society' });
  await page.getByRole('cell', { name: 'Cinema Society' }).waitFor();
  await look(page, 'clients');
});
