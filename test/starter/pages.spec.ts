import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { placeAddress } from '../support/access-steps';
import { calendarOf, eventOf } from '../support/calendars';
import { newUclAddress, today } from '../support/campus-steps';
import { codeOf, turnOnSecondFactor, wrongCodeOf } from '../support/credential-steps';
import { png } from '../support/images';
import { relyingParty } from '../support/relying-party';
import { eventually, scratchFolder, unique } from '../support/resources';
import { ageSignIns, setStatus } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';
import { describeWithCompiler } from './build';
import { type MiniProgram, useStarter } from './mini-program';
import { HOME, urlOf, verified, wechatUser } from './steps';

describeWithCompiler('the starter', () => {
  const inbox = useInbox();
  const api = useServer(({ wechat }) => ({ ...inbox.settings, ...wechat.miniProgramSettings }));
  const launch = useStarter(api);
  let admin;

  beforeAll(async () => {
    api.wechat.pushes.url = `${api.url}/wechat/push`;
    admin = await api.admin();
    const annual = { code: 'annual', name: 'Annual', nameZh: '年度会员', price: 7.5, months: 12 };
    await admin.post('/tiers', {
      ...annual,
      instructions: 'Pay at the stall.',
      instructionsZh: '请到摊位付款。',
    });
    await admin.post('/tiers', {
      code: 'autumn',
      name: 'Autumn',
      nameZh: '秋季会员',
      price: 0,
      endsOn: '12-31',
    });
    await admin.post('/tiers', { code: 'honorary', name: 'Honorary', nameZh: '荣誉会员', listed: false });
  });

  const opened = async (url: string, user?, traits = {}) => {
    const app = await launch({ ...(user && { person: user.person }), ...traits });
    await app.open(url);
    return app;
  };
  const newDoor = async (admits = 'paid') =>
    (await admin.post('/doors', { name: unique('迎新晚会'), admits })).data;
  const pendingOf = async (note) => (await admin.get(`/requests?type=upgrade&status=pending&q=${note}`)).data;
  const qrOf = (app: MiniProgram) =>
    app
      .all('image')
      .find((image) => image.attribute('class') === 'code')
      ?.attribute('src');

  async function photographed(app: MiniProgram) {
    const picture = sharp(Buffer.from(qrOf(app).split(',')[1], 'base64'));
    const { data, info } = await picture
      .toColourspace('srgb')
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    const { default: decodeQR } = await import('qr/decode.js');
    return decodeQR({ ...info, data });
  }

  test('takes a newcomer from first launch, through verifying and joining, to being admitted at a door', async () => {
    const app = await opened(HOME);
    const { data: organisation } = await api.client().get('/organisation');
    await eventually(() => app.phone.title === organisation.nameZh, 'the title');
    expect(app.all('view')[0]!.attribute('style')).toContain(organisation.colour);
    expect(app.text).toMatch(/非会员 待办事项 填写姓名.*验证 UCL 邮箱.*申请入会.*暂无通知/);
    expect(app.text).not.toContain('签到点');

    await app.tap('填写姓名');
    await app.tap('同意');
    app.type('surname', '王');
    app.type('name', '小雨');
    await app.tap('保存');
    await app.back();
    expect(app.text).toMatch(/^王小雨 非会员 待办事项 验证/);

    const email = newUclAddress();
    await app.tap('验证 UCL 邮箱');
    app.type('email', ` ${email} `);
    await app.tap('发送验证码');
    app.type('code', (await inbox.next(email)).code!);
    await app.tap('验证');
    expect(app.text).toContain(`已通过验证 ${email}`);
    await app.tap('返回首页');

    const door = await newDoor();
    const steward = await opened(HOME, await wechatUser(api, { role: 'staff' }));
    await steward.tap('签到点');
    await steward.tap(door.name);
    expect(steward.text).toContain('还没有人签到');
    await app.tap('我的电子卡');
    expect(app.text).toContain('非会员');
    steward.phone.inView.push(await photographed(app));
    await steward.tap('扫码签到');
    expect(steward.text).toMatch(/0 人已签到 不可入场 王小雨/);
    await app.back();

    const note = unique('ref');
    await app.tap('申请入会');
    await app.tap('秋季会员');
    expect(app.text).toMatch(/秋季会员 有效期至12月31日 免费.*付款方式请咨询工作人员/);
    await app.tap('年度会员');
    expect(app.text).toMatch(/年度会员 有效期 12 个月 £7\.50.*付款方式 请到摊位付款。/);
    app.type('note', note);
    await app.tap('申请入会');
    expect(app.text).toContain('申请审核中 年度会员');
    const [request] = await pendingOf(note);
    await admin.post(`/requests/${request.id}/approve`, {});

    const { openid } = app.phone.person;
    const message = await eventually(
      () => api.wechat.messages.sent.find((sent) => sent.openid === openid),
      'the message',
    );
    const again = await launch(app);
    await again.open(`/${message.page}`);
    expect(again.text).toMatch(/^王小雨 会员 · 有效期至\d{4}年\d+月\d+日 常用功能.*未读/);
    await again.tap('未读');
    expect(again.text).not.toContain('未读');

    await again.tap('我的电子卡');
    expect(again.text).toContain(`${organisation.nameZh} 王小雨 年度会员`);
    const code = await photographed(again);
    steward.phone.inView.push(code, code);
    await steward.tap('扫码签到');
    expect(steward.text).toMatch(/1 人已签到 签到成功 王小雨 年度会员.*最近签到 王小雨 \d\d:\d\d/);
    await steward.tap('扫码签到');
    expect(steward.text).toMatch(/1 人已签到 重复签到 王小雨/);
    expect([app.phone.logins, (await admin.get(`/doors/${door.id}`)).data.headcount]).toEqual([1, 1]);
  });

  describe('the profile', () => {
    test("uses WeChat's avatar and nickname only once the privacy guide is agreed to", async () => {
      const [user, file] = [await wechatUser(api), join(scratchFolder(), 'avatar.png')];
      writeFileSync(file, await png());
      const app = await opened(urlOf('profile'), user);
      expect(app.all('input')).toEqual([]);
      await app.tap('用户隐私保护指引');
      await app.tap('暂不同意');
      expect(app.all('input').map((input) => [input.attribute('name'), input.attribute('type')])).toEqual([
        ['surname', 'text'],
        ['name', 'text'],
      ]);

      await app.tap('选择头像');
      await app.tap('同意');
      expect([app.input('name').attribute('type'), app.phone.privacyGuideViews]).toEqual(['nickname', 1]);
      await app.chooseAvatar(file);
      expect(app.all('image')[0]!.attribute('src')).toBe((await user.get('/users/me')).data.avatar);
      await app.tap('移除头像');
      expect((await user.get('/users/me')).data.avatar).toBeNull();
    });

    test('shows a refused name beside its field, and says when one is still being checked', async () => {
      const user = await wechatUser(api, { name: '小雨' });
      const app = await opened(urlOf('profile'), user, { hasAgreedToPrivacy: true });
      const refusal = '未通过微信的内容安全检查';
      app.type('name', '违规');
      await app.tap('保存');
      expect(app.input('name').ancestors[0]!.text).toContain(refusal);
      expect([app.phone.shown, (await user.get('/users/me')).data.name]).toEqual([[], '小雨']);

      app.type('name', '可疑');
      await app.tap('保存');
      expect(app.text).toContain('通过审核后');
      expect(app.text).not.toContain(refusal);
    });

    test('signs out until asked to sign in, even after a restart', async () => {
      const app = await opened(urlOf('profile'), await wechatUser(api, { name: '小雨' }));
      await app.tap('退出登录');
      expect([app.route, app.text]).toEqual(['pages/home/index', '你已退出登录 微信登录']);
      const again = await launch(app);
      await again.open(HOME);
      await again.tap('微信登录');
      expect(again.text).toMatch(/^小雨/);
    });
  });

  test('verification explains a wrong address or code, and goes on after a restart', async () => {
    const [app, email] = [await opened(urlOf('verify')), newUclAddress()];
    app.type('email', 'mei@example.org');
    await app.tap('发送验证码');
    expect(app.input('email').ancestors[0]!.text).toContain('ucl.ac.uk');
    app.type('email', email);
    await app.tap('发送验证码');
    const { code } = await inbox.next(email);

    const again = await launch(app);
    await again.open(urlOf('verify'));
    again.type('code', code === '000000' ? '111111' : '000000');
    await again.tap('验证');
    expect(again.input('code').ancestors[0]!.text).toContain('验证码');
    again.type('code', code!);
    await again.tap('验证');
    expect(again.text).toContain('已通过验证');
  });

  describe('joining', () => {
    const remainingOf = async (user) =>
      (await user.get('/users/me/wechat-subscriptions')).data.templates.map(({ remaining }) => remaining);

    test.each(['reject', 'switched-off'])(
      'goes ahead when the answer about messages is %s',
      async (subscribeAnswer) => {
        const user = await wechatUser(api);
        const app = await opened(urlOf('join'), user, { subscribeAnswer });
        await app.tap('申请入会');
        expect([app.text.startsWith('申请审核中'), await remainingOf(user)]).toEqual([true, [0, 0]]);
      },
    );

    test('sends one request for a double tap on a poor network, and shows why it was declined', async () => {
      const [user, note] = [await wechatUser(api), unique('ref')];
      const app = await opened(urlOf('join'), user);
      app.type('note', note);
      app.network.next('POST /users/me/wechat-subscriptions', 'lose-reply');
      await Promise.all([app.tap('申请入会'), app.tap('申请入会')]);
      expect([app.network.to('POST /requests').length, await remainingOf(user)]).toEqual([1, [1, 1]]);
      await admin.post(`/requests/${(await pendingOf(note))[0].id}/reject`, { reason: '未收到<b>款项</b>' });
      await app.pullDown();
      expect(app.text).toContain('上次申请未通过 未收到<b>款项</b>');
    });

    test('offers a lapsing member a reminder and a renewal, in English', async () => {
      const lapses = today().plus({ days: 10 }).endOf('day');
      const user = await wechatUser(api, {
        membership_tier: 'annual',
        membership_expires_at: lapses.toJSDate(),
      });
      const app = await opened(HOME, user, { language: 'en' });
      await app.tap('Renew');
      expect(app.text).toContain(`Annual Valid until ${lapses.setLocale('en-US').toFormat('d LLL y')}`);
      await app.tap('Remind me');
      expect([app.text.includes('Remind me'), await remainingOf(user)]).toEqual([false, [0, 1]]);
      await app.tap('Ask to renew');
      expect(app.text).toMatch(/with the committee Annual.*Pay at the stall\./);
      expect(app.text).not.toMatch(/\p{Script=Han}/u);
    });

    test("shows staff only the listed tiers, and not other people's requests", async () => {
      await (await wechatUser(api)).post('/requests', { type: 'upgrade' });
      const app = await opened(urlOf('join'), await wechatUser(api, { role: 'staff' }));
      expect(app.text).toMatch(/^选择会员类型/);
      expect(app.text).not.toContain('荣誉会员');
    });

    test('offers a life member nothing to renew', async () => {
      const app = await opened(urlOf('join'), await wechatUser(api, { membership_tier: 'honorary' }));
      expect(app.text).toBe('荣誉会员 长期有效');
    });
  });

  test('home pages through notifications, and answers an address that staff placed', async () => {
    const user = await wechatUser(api);
    for (let count = 0; count < 11; count++) {
      const { data } = await user.post('/requests', { type: 'upgrade', note: `${count}` });
      await admin.post(`/requests/${data.id}/reject`, { reason: `第${count}次` });
    }
    const app = await opened(HOME, user);
    expect(app.text).not.toContain('第0次');
    await app.tap('查看更早的通知');
    expect(app.text).toMatch(/第10次.*第0次/);
    await app.tap('全部标为已读');
    expect(app.text).not.toMatch(/未读|更早/);

    await placeAddress(admin, user);
    await app.pullDown();
    await app.tap('不是我的');
    expect((await user.get('/users/me')).data.email).toBeNull();
  });

  test("the timetable asks for a link, then shows each week in London's time", async () => {
    expect((await opened(urlOf('timetable'))).text).toContain('去验证');
    const monday = today().startOf('week');
    const day = (offset) => monday.plus({ days: offset }).toFormat('yyyyLLdd');
    const link = api.ucl.publish(
      calendarOf(
        eventOf(
          'a',
          'SUMMARY:Algorithms',
          'LOCATION:Roberts 106',
          `DTSTART;TZID=Europe/London:${day(0)}T090000`,
          'DURATION:PT2H',
        ),
        eventOf('b', 'SUMMARY:Closure', `DTSTART;VALUE=DATE:${day(4)}`, `DTEND;VALUE=DATE:${day(6)}`),
      ),
    );
    const app = await opened(urlOf('timetable'), await wechatUser(api, verified()));
    app.type('url', 'my timetable');
    await app.tap('保存');
    expect(app.input('url').ancestors[0]!.text).toMatch(/\p{Script=Han}/u);
    app.type('url', link);
    await app.tap('保存');
    expect(app.text).toMatch(
      new RegExp(
        `周一 ${monday.month}月${monday.day}日.* 09:00–11:00 Algorithms Roberts 106 周五.*全天 Closure 周六.*全天 Closure 以上`,
      ),
    );
    await app.tap('下一周');
    expect(app.text).toContain('这一周没有课');
    await app.tap('上一周');
    expect(app.text).toContain('Algorithms');
    app.phone.answers.push(true);
    await app.tap('移除订阅链接');
    expect(app.text).toContain('把链接粘贴到这里');
  });

  test('the card renews itself while shown, and never shows a code that has run out', async () => {
    expect((await opened(urlOf('card'))).text).toContain('即可获得电子卡');
    const app = await opened(urlOf('card'), await wechatUser(api, verified()));
    const fetches = () => app.network.to('GET /users/me/card').length;
    await app.pass(60);
    expect([fetches(), qrOf(app)]).toEqual([3, expect.stringMatching(/^data:image/)]);
    app.phone.setOnline(false);
    await app.pass(59);
    expect([qrOf(app), app.text]).toEqual([undefined, expect.stringContaining('点击刷新二维码')]);
    app.phone.setOnline(true);
    await app.settle();
    expect(qrOf(app)).toMatch(/^data:image/);
    await app.open(HOME);
    await app.pass(120);
    expect(fetches()).toBe(4);
  });

  test('the door finds someone by name, undoes an entry, and forgets a verdict at the next scan', async () => {
    const door = await newDoor('verified');
    const guest = await wechatUser(api, verified());
    await guest.patch('/users/me', { surname: '欧阳', name: '明月' });
    const app = await opened(urlOf('door', `?id=${door.id}`), await wechatUser(api, { role: 'staff' }));
    await app.enter('q', 'nobodyatall');
    expect(app.text).toContain('未找到该用户');
    await app.enter('q', '欧阳明月');
    expect(app.text).toMatch(/欧阳明月 \w+@ucl\.ac\.uk/);
    await app.tap('签到');
    expect(app.text).toContain('1 人已签到 签到成功 欧阳明月');
    await app.tap('撤销签到');
    expect(app.text).toContain('0 人已签到 扫码签到');

    app.phone.inView.push('https://example.org/not-a-card');
    await app.tap('扫码签到');
    expect(app.text).toContain('不可入场');
    await app.tap('扫码签到');
    expect(app.text).toMatch(new RegExp(`^${door.name}.* 0 人已签到 扫码签到`));
  });

  describe('a scanned sign-in code', () => {
    async function scanned(user) {
      const browser = await (await relyingParty(api)).arrive();
      const signInPage = browser.url;
      await browser.submit('/scan');
      const url = urlOf('scan', `?scene=${/data-scene="(\w+)"/.exec(browser.html)![1]}`);
      return { browser, signInPage, url, app: await opened(url, user) };
    }

    test('signs the browser in, however old the session', async () => {
      const user = await wechatUser(api);
      const { app, browser, signInPage } = await scanned(user);
      expect(app.text).toContain('应用 Example Society');
      await ageSignIns(api, user, 16);
      await app.tap('确认登录');
      expect(app.text).toContain('已登录');
      await browser.open(`${signInPage}/continue`);
      expect((await browser.finish()).claims()!.sub).toBe(user.id);
    });

    test('can be declined, and is then spent', async () => {
      const { app, url } = await scanned(await wechatUser(api));
      await app.tap('拒绝');
      expect(app.text).toContain('已拒绝');
      for (const spent of [url, urlOf('scan')]) {
        await app.open(spent);
        expect(app.text).toContain('登录码已失效');
      }
    });
  });

  test('the second factor is asked for once a try, and a wrong or missing code can be given again', async () => {
    const user = await wechatUser(api, { name: '小雨' });
    const { secret } = await turnOnSecondFactor(user);
    const app = await opened(HOME, user, { answers: [false, wrongCodeOf(secret), ` ${codeOf(secret, 1)} `] });
    expect(app.text).toContain('需要输入验证码才能登录');
    await app.tap('重试');
    expect(app.text).toContain('验证码不正确');
    await app.tap('重试');
    expect(app.text).toMatch(/^小雨/);
    expect(app.phone.shown).toEqual(Array(3).fill('两步验证'));
  });

  test('an account is deleted once that is confirmed, and no new one is made unasked', async () => {
    const user = await wechatUser(api, { membership_tier: 'annual' });
    const app = await opened(urlOf('profile'), user, { answers: [false, true] });
    await app.tap('注销账号');
    expect(app.text).toContain('会员资格也将同时终止');
    await app.tap('注销账号');
    expect((await admin.get(`/accounts/${user.id}`)).status).toBe(200);
    await ageSignIns(api, user, 16);
    await app.tap('注销账号');
    expect([app.text.startsWith('账号已注销'), (await admin.get(`/accounts/${user.id}`)).status]).toEqual([
      true,
      404,
    ]);

    const { logins } = app.phone;
    await app.tap('返回首页');
    expect([app.text, app.phone.logins]).toEqual(['你已退出登录 微信登录', logins]);
    await app.tap('微信登录');
    expect(app.text).toMatch(/^未填写姓名 非会员/);
  });

  test('every page shows that it is offline, loading, out of date or refused, and recovers', async () => {
    const [user, door] = [await wechatUser(api, { role: 'staff' }), await newDoor()];
    const queries = { door: `?id=${door.id}`, scan: '?scene=abc' };
    const app = await launch({ person: user.person });
    for (const page of 'home profile verify join timetable card scan doors door delete-account'.split(' ')) {
      const seen = { page } as Record<string, string>;
      app.phone.setOnline(false);
      await app.open(urlOf(page, queries[page]));
      seen.offline = app.text;
      app.phone.setOnline(true);
      seen.loading = app.text;
      await app.settle();
      const ready = (seen.ready = app.text);
      app.phone.setOnline(false);
      await app.pullDown();
      seen.outdated = app.text;
      await setStatus(api, user, 'suspended');
      app.phone.setOnline(true);
      await app.settle();
      seen.error = app.text;
      await setStatus(api, user, 'active');
      await app.tap('重试');
      expect({ ...seen, recovered: app.text }).toEqual({
        page,
        offline: '网络连接不可用 请检查网络后重试。 重试',
        loading: '加载中…',
        ready: expect.not.stringMatching(/^$|加载|网络|undefined|null/),
        outdated: `网络连接不可用，以下内容可能不是最新的。 ${ready}`,
        error: expect.stringMatching(/^页面加载失败 .*账号.* 重试 反馈时请提供编号：\S+$/),
        recovered: ready,
      });
    }
    expect(app.phone.networkListeners.size).toBe(1);
  });

  test('a late reply does not replace a newer one, and a failed action keeps the page', async () => {
    const user = await wechatUser(api, { name: '小雨' });
    const app = await opened(HOME, user, { hasAgreedToPrivacy: true });
    const { answered, release } = app.network.holdReply('GET /users/me');
    const late = app.pullDown();
    await answered;
    await user.patch('/users/me', { name: '小梅' });
    await app.pullDown();
    release();
    await late;
    expect(app.text).toMatch(/^小梅/);

    await app.tap('小梅');
    app.phone.setOnline(false);
    await app.tap('保存');
    expect(app.text).toMatch(/^无法连接服务器.*保存/);
  });

  test('with no tiers and no doors, those pages say so', async () => {
    await api.sql('UPDATE tiers SET listed = false');
    for (const { id } of (await admin.get('/doors')).data) await admin.delete(`/doors/${id}`);
    const app = await opened(urlOf('join'), await wechatUser(api, { role: 'staff' }));
    expect(app.text).toBe('目前暂未开放入会申请');
    await app.open(urlOf('doors'));
    expect(app.text).toContain('暂无签到点');
  });
});
