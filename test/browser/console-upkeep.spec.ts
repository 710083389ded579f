import { must } from '../support/access-steps';
import { appMember, failedOnce, seenBy } from '../support/mini-program-steps';
import { unique } from '../support/resources';
import { linkWechat } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, agree, goTo, look, lookTwice, openConsole, PHONE, press } from './console-steps';

const inbox = useInbox();
const api = useServer(({ wechat }) => ({ ...inbox.settings, ...wechat.miniProgramSettings }));
const browser = useBrowser();

test('a member is told of a refused or withheld name, and staff decide on it', async () => {
  const member = await api.member();
  await linkWechat(api, member, { openid: unique('o') });
  const own = await openConsole(browser, `${api.url}/console/#/profile`, member.email, PHONE);
  await own.getByLabel('Given name').fill('risky');
  await press(own, 'Save');
  await own.getByText("did not pass WeChat's content check").waitFor();
  expect(await own.getByLabel('Given name').getAttribute('aria-invalid')).toBe('true');
  await own.getByLabel('Given name').fill('doubtful');
  await press(own, 'Save');
  await own.getByText('once it has been checked').waitFor();

  const other = await appMember(api);
  await other.patch('/users/me', { name: '可疑' });
  const staff = await api.withRole('staff');
  const page = await openConsole(browser, `${api.url}/console/#/content`, staff.email, { locale: 'zh-CN' });
  const row = page.getByRole('row').filter({ hasText: 'doubtful' });
  await row.waitFor();
  expect(await page.locator('nav a[href="#/system"]').count()).toBe(0);
  await lookTwice(page, 'content');
  await row.getByRole('button', { name: '驳回' }).click();
  await agree(page);
  await row.waitFor({ state: 'detached' });
  await page.getByRole('button', { name: /^全选/ }).click();
  await page.locator('.selection').getByRole('button', { name: '通过' }).click();
  await agree(page);
  await page.getByText('没有待审核的内容。').waitFor();
  expect((await seenBy(member, other)).name).toBe('可疑');

  const { data, body } = await member.get('/users/me');
  expect(data.name).toBeNull();
  await own.reload();
  await goTo(own, 'Home');
  const { message } = body.urgent.notifications.find(({ code }) => code === 'content-refused');
  await own.getByRole('note').getByText(message).waitFor();
});

test('an admin reads the checks, backs up, and retries or discards failed mail', async () => {
  const admin = await api.withRole('admin');
  await inbox.next(admin.email);
  inbox.refusal = '5.4.5 Daily quota exceeded';
  const [first, dropped, last] = [await api.member(), await api.member(), await api.member()];
  await failedOnce(api, 'send-mail');
  // So that only the page's buttons send them again.
  await api.sql(
    "UPDATE graphile_worker._private_jobs SET max_attempts = 1 WHERE id IN (SELECT id FROM graphile_worker.jobs WHERE task_identifier = 'send-mail')",
  );
  const page = await openConsole(browser, `${api.url}/console/#/system`, admin.email, { locale: 'zh-CN' });
  const row = ({ email }) => page.getByRole('row').filter({ hasText: email });
  await row(last).getByText('发送邮件').waitFor();
  const { findings } = await must(admin.get('/system/findings'));
  const { found } = findings.find(({ subject }) => subject === 'Mail');
  expect(await page.getByRole('row').filter({ hasText: found }).innerText()).toMatch(/^邮件\s+正常/);
  await act(page, '立即备份');
  await page.locator('.facts').getByText('已完成').waitFor();
  await lookTwice(page, 'system');

  inbox.refusal = undefined;
  await row(dropped).getByRole('button', { name: '放弃' }).click();
  await agree(page);
  await row(dropped).waitFor({ state: 'detached' });
  await row(first).getByRole('button', { name: '重试' }).click();
  await inbox.next(first.email);
  await press(page, '全部重试');
  await inbox.next(last.email);
  await page.getByText('没有失败的任务。').waitFor();
  expect(inbox.to(dropped.email)).toEqual([]);

  await goTo(page, '审计记录');
  await page.getByRole('table').getByText('放弃失败的任务').waitFor();
  await look(page, 'audit-zh');
});
