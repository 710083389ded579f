import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DateTime } from 'luxon';
import sharp from 'sharp';
import { eventually, unique } from '../support/resources';
import { useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, agree, goTo, lookTwice, openConsole, PHONE, press } from './console-steps';

const folder = mkdtempSync(join(tmpdir(), 'camera-'));
const film = join(folder, 'card.y4m');
afterAll(() => rmSync(folder, { recursive: true }));

const api = useServer();
const browser = useBrowser([
  '--use-fake-ui-for-media-stream',
  '--use-fake-device-for-media-stream',
  `--use-file-for-fake-video-capture=${film}`,
]);

async function onPhone(login: string, view = '') {
  return openConsole(browser, `${api.url}/console/${view}`, login, { ...PHONE, locale: 'zh-CN' });
}

beforeAll(async () => {
  const admin = await api.admin();
  const instructionsZh = '请转账至学联账户，附言填写姓名拼音。';
  await admin.post('/tiers', { code: 'annual', nameZh: '年度会员', months: 12, price: 10, instructionsZh });
  await admin.post('/tiers', { code: 'term', nameZh: '学期会员', months: 3, price: 4 });
});

/** The camera then shows the card, tilted and off centre, for as long as it is on. */
async function holdUp(image: string) {
  const card = await sharp(Buffer.from(image.split(',')[1]!, 'base64'))
    .resize(300)
    .rotate(8, { background: 'grey' })
    .png()
    .toBuffer();
  const luma = await sharp({ create: { width: 640, height: 480, channels: 3, background: 'grey' } })
    .composite([{ input: card, left: 120, top: 60 }])
    .extractChannel(0)
    .raw()
    .toBuffer();
  const header = Buffer.from('YUV4MPEG2 W640 H480 F5:1 Ip A1:1 C420jpeg\nFRAME\n');
  writeFileSync(film, Buffer.concat([header, luma, Buffer.alloc(luma.length / 2, 128)]));
}

test('60 requests are approved in at most 6 clicks', async () => {
  const staff = await api.withRole('staff');
  for (let n = 0; n < 60; n++)
    await staff.post('/accounts', {
      email: `fresher${n}@example.org`,
      surname: '王李张刘陈杨'[n % 6],
      name: '晨雨思远佳宁浩然欣怡'[n % 10],
    });
  await api.sql(
    `INSERT INTO requests (id, type, status, user_id, email, tier, code_attempts, delivery_state, created_at, expires_at)
     SELECT id, 'upgrade', 'pending', id, email, 'annual', 0, 'none', now(), now() + interval '9 days'
     FROM users WHERE email LIKE 'fresher%'`,
  );
  const page = await onPhone(staff.email);
  await page.evaluate('clicks = 0; addEventListener("click", () => clicks++, true)');
  await goTo(page, '申请');
  await press(page, '全选 60 项');
  await page.getByText('已选 60').waitFor();
  await lookTwice(page, 'selection');
  await press(page, '批准 60 项');
  await page.getByRole('region', { name: '预览' }).waitFor();
  expect(await page.getByRole('dialog').getByText('年度会员', { exact: true }).count()).toBe(60);
  await lookTwice(page, 'approval');
  await agree(page);
  await page.getByText('没有符合条件的申请。').waitFor();
  expect(await page.evaluate('clicks')).toBeLessThanOrEqual(6);
  expect((await staff.get('/accounts?q=fresher&membership=current&per_page=100')).data).toHaveLength(60);
});

test('all who lapse this month are renewed once, each in their own tier, though a reply is lost', async () => {
  const staff = await api.withRole('staff');
  const end = DateTime.now().setZone('Europe/London').endOf('month');
  const held = [
    { tier: 'annual', from: end, to: end.plus({ months: 12 }) },
    { tier: 'term', from: end, to: end.plus({ months: 3 }) },
    { tier: 'annual', from: end.plus(1), to: end.plus(1) },
    { tier: 'annual', from: end.startOf('month').minus(1), to: end.startOf('month').minus(1) },
  ];
  const ids: string[] = [];
  for (const { tier, from } of held) {
    const { id } = (
      await staff.post('/accounts', { email: `${unique()}@example.org`, name: '思远', surname: '周' })
    ).data;
    await api.sql('UPDATE users SET membership_tier = $2, membership_expires_at = $3 WHERE id = $1', [
      id,
      tier,
      from.toJSDate(),
    ]);
    ids.push(id);
  }
  const page = await onPhone(staff.email, '#/members');
  expect(await page.getByLabel('到期时间').isVisible()).toBe(false);
  await press(page, '筛选');
  await page.getByLabel('到期时间').selectOption('this-month');
  await page.getByRole('button', { name: '全选 2 项' }).waitFor();
  await lookTwice(page, 'filters');
  for (const back of [() => page.goBack(), () => page.getByRole('link', { name: '‹ 用户' }).click()]) {
    await page.getByRole('link', { name: '周思远' }).first().click();
    await page.getByRole('heading', { name: '会员记录' }).waitFor();
    await back();
    await page.getByRole('button', { name: '筛选 1' }).waitFor();
  }

  await press(page, '全选 2 项');
  await press(page, '续费');
  await page.getByRole('region', { name: '预览' }).waitFor();
  const day = (time: DateTime) => time.toFormat('yyyy年M月d日');
  expect(
    await page
      .getByRole('region', { name: '预览' })
      .getByRole('row', { name: '学期会员' })
      .locator('time')
      .allInnerTexts(),
  ).toEqual([day(end), day(held[1]!.to)]);
  await lookTwice(page, 'renewal');
  await page.route('**/membership-grants', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await agree(page);
  expect(await page.getByRole('alert').innerText()).toBe('操作未成功，请检查网络后重试。');
  await agree(page);
  await page.getByText('已处理 2 项。').waitFor();
  for (const [index, { tier, to }] of held.entries())
    expect((await staff.get(`/accounts/${ids[index]}`)).data.membership).toEqual({
      tier,
      expiresAt: to.toJSDate().toISOString(),
    });
});

test('a door admits a card that the camera shows, then sees a repeat, and refuses the unpaid by name', async () => {
  const staff = await api.withRole('staff');
  const member = await api.member({ name: '雨桐', surname: '林' });
  await api.member({ name: '子涵', surname: '赵' });
  await staff.post('/membership-grants', { ids: [member.id], tier: 'annual' });
  const page = await onPhone(staff.email, '#/doors');
  await page.evaluate('delete window.BarcodeDetector');
  await act(page, '创建签到点', { name: '迎新晚会' });
  await page.getByRole('heading', { name: '迎新晚会' }).waitFor();
  await page.getByRole('link', { name: '开始签到' }).click();
  const verdict = page.getByRole('dialog').getByRole('status');

  await holdUp((await member.get('/users/me/card')).data.image);
  await press(page, '使用摄像头');
  await verdict.getByText('请入场').waitFor();
  await verdict.getByText('年度会员').waitFor();
  expect(await verdict.innerText()).toContain('林雨桐');
  await lookTwice(page, 'door-admitted');
  await press(page, '关闭摄像头');
  await press(page, '使用摄像头');
  await verdict.getByText('重复签到').waitFor();
  await press(page, '关闭摄像头');
  await page.getByText('已入场 1 人').waitFor();
  await lookTwice(page, 'door-repeat');

  await page.getByLabel('搜索').fill('zihan');
  await press(page, '签到');
  await verdict.getByText('不能入场').waitFor();
  await lookTwice(page, 'door-refused');

  await press(page, '关闭');
  await page.getByRole('link', { name: '林雨桐' }).waitFor();
  await lookTwice(page, 'door');
  await press(page, '导出');
  await page.getByLabel('格式').selectOption('csv');
  const [file] = await Promise.all([page.waitForEvent('download'), agree(page)]);
  expect(readFileSync(await file.path(), 'utf8')).toContain(member.id);
  await act(page, '撤销');
  await page.getByText('还没有人签到。').waitFor();

  await page.getByRole('link', { name: '开始签到' }).click();
  await page.getByLabel('搜索').fill((await member.get('/users/me/card')).data.code);
  await page.keyboard.press('Enter');
  await press(page, '撤销');
  await page.getByText('已撤销签到。').waitFor();
  expect((await staff.get('/doors')).data).toMatchObject([{ headcount: 0 }]);
});

test('an admin adds a tier and folds another into it', async () => {
  const admin = await api.withRole('admin');
  await admin.post('/membership-grants', { ids: [admin.id], tier: '学年' });
  const page = await onPhone(admin.email, '#/tiers');
  await press(page, '添加会员类型');
  await page.getByLabel('期限').selectOption('endsOn');
  for (const [label, value] of Object.entries({
    代码: 'year',
    中文名称: '学年会员',
    英文名称: 'Academic year',
    到期日: '09-30',
    会费: '8.5',
  }))
    await page.getByLabel(label).fill(value);
  await lookTwice(page, 'tier');
  await agree(page);
  await page.getByText('£8.50').waitFor();
  await lookTwice(page, 'tiers');
  await page
    .getByRole('row')
    .filter({ has: page.getByRole('link', { name: '学年', exact: true }) })
    .getByRole('button', { name: '合并' })
    .click();
  await page.getByLabel('并入').selectOption('year');
  await agree(page);
  await page.getByText('已合并。').waitFor();
  expect((await admin.get('/tiers/year')).data).toMatchObject({
    endsOn: '09-30',
    months: null,
    price: 8.5,
    aliases: ['学年'],
  });
  expect((await admin.get('/users/me')).data.membership.tier).toBe('year');
});

test('a member chooses a tier, sees how to pay, and then has a card, a history and a message', async () => {
  const member = await api.member({ name: '欣怡', surname: '吴' });
  const page = await onPhone(member.email, '#/membership');
  await press(page, '申请入会');
  await page.getByLabel('年度会员').check();
  await page.getByText('请转账至学联账户').waitFor();
  await lookTwice(page, 'join');
  await page.getByLabel('学期会员').check();
  await agree(page);
  await page.getByText('待处理').waitFor();
  const [{ id }] = (await member.get('/requests?type=upgrade')).data;
  await (await api.admin()).post(`/requests/${id}/approve`, { expiresAt: '2099-09-30' });

  await page.reload();
  await page.locator('.member-card').getByText('学期会员').waitFor();
  expect(await page.locator('.member-card').innerText()).toMatch(
    /UCLCSSA\s+吴欣怡\s+学期会员\s+有效期至 2099年9月30日/,
  );
  await page.getByText('申请获批').waitFor();
  await lookTwice(page, 'card');

  await goTo(page, '消息');
  await page.getByText('1 条未读').waitFor();
  await lookTwice(page, 'inbox');
  await press(page, '标为已读');
  await page.getByText('0 条未读').waitFor();
  await press(page, '标为未读');
  await press(page, '全部标为已读');
  await page.getByText('0 条未读').waitFor();
  await page.getByRole('switch', { name: '到期提醒' }).click();
  await eventually(
    async () => (await member.get('/users/me/notification-settings')).data.reminders === false,
  );
});
