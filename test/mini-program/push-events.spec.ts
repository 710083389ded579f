import { personNamed } from '../../src/sandbox/wechat/sandbox-codes';
import { TEMPLATE_IDS } from '../../src/sandbox/wechat/messages';
import { must } from '../support/access-steps';
import { follow, setAvatar } from '../support/images';
import { sendList } from '../support/import-steps';
import { noticesOf } from '../support/membership-steps';
import { appMember, plainImage, push, seenBy } from '../support/mini-program-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { unique } from '../support/resources';
import { linkWechat, newAddress, tryWechat } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer(({ wechat, providerSettings }) => ({
  ...providerSettings,
  ...wechat.miniProgramSettings,
  CONTENT_CHECKS: 'off',
}));
let admin;
beforeAll(async () => {
  admin = await api.admin();
});

const ALL = ['name', 'surname', 'username', 'avatar'];

async function withProfile(member) {
  await must(member.patch('/users/me', { name: '小梅', surname: '李', username: unique() }));
  await must(setAvatar(member, await plainImage()));
  return member;
}

/** A member with a password, who has also linked the mini-program. */
async function linkedMember(fields = {}) {
  const [member, openid] = [await quickAccount(api, 'member', fields), unique('o')];
  await must(linkWechat(api, member, { openid }));
  const inApp = member.withToken((await must(tryWechat(api, { openid }))).token);
  return Object.assign(member, { openid, inApp });
}

const left = async (member) => {
  const shown = await seenBy(admin, member);
  return ALL.filter((field) => shown[field]);
};
const withdraw = ({ openid }, RevokeInfo: unknown = '6') =>
  push(api, 'user_authorization_revoke', { OpenID: openid, AppID: api.wechat.appId, RevokeInfo });
const close = ({ openid }) => push(api, 'user_authorization_cancellation', { OpenID: openid });

describe('a withdrawal', () => {
  test.each([
    ['6', ['username']],
    [6, ['username']],
    ['205', ['username']],
    ['301', ['username']],
    ['19', ['username', 'avatar']],
    ['20', ['name', 'surname', 'username']],
    ['14', ['name', 'surname', 'username']],
    ['8,19,20', ['username']],
    [
      ['8', 19],
      ['username', 'avatar'],
    ],
    ['16', ALL],
    [null, ['username']],
  ])('of %j leaves %j, and the member signed in', async (codes, expected) => {
    const member = await withProfile(await appMember(api));
    await withdraw(member, codes);
    expect(await left(member)).toEqual(expected);
    expect((await member.get('/users/me')).status).toBe(200);
  });

  test("is of OpenID's owner, and not of the sender", async () => {
    const sender = await withProfile(await appMember(api));
    await push(api, 'user_authorization_revoke', { FromUserName: sender.openid, OpenID: unique('o') });
    expect(await left(sender)).toEqual(ALL);
  });

  test('spares what was set on the web, and takes what the app set in any session', async () => {
    const member = await withProfile(await linkedMember());
    await withdraw(member);
    expect(await left(member)).toEqual(ALL);

    await member.inApp.patch('/users/me', { name: 'Mei' });
    await member
      .with({ 'x-user-agent': 'UCLCSSA-WeChat-App ("ios"; rv:"1.0.0")' })
      .patch('/users/me', { surname: 'Li' });
    await withdraw(member, '6,19');
    expect(await left(member)).toEqual(['username', 'avatar']);
  });

  test('spares a name that staff or a list have since replaced', async () => {
    const email = newAddress();
    const member = await linkedMember({ email, emailVerified: true });
    await withProfile(member.inApp);
    await must(admin.patch(`/accounts/${member.id}`, { name: '晓梅' }));
    await must(sendList(admin, `email,surname\n${email},王`));
    await withdraw(member);
    expect(await seenBy(admin, member)).toMatchObject({ name: '晓梅', surname: '王', avatar: null });
  });

  test('follows the fields through a merge', async () => {
    const [kept, folded] = [
      await quickAccount(api, 'member', { surname: 'Li' }),
      await withProfile(await appMember(api)),
    ];
    await must(kept.post('/users/me/merge', { token: folded.headers.authorization.split(' ')[1] }));
    expect(await left(kept)).toEqual(ALL);
    await withdraw(folded);
    expect(await left(kept)).toEqual(['surname', 'username']);
  });
});

test('a wiped profile takes the name, and the avatar with its file', async () => {
  const member = await withProfile(await appMember(api));
  const { avatar } = await seenBy(admin, member);
  await push(api, 'user_info_modified', { OpenID: member.openid, CreateTime: '1790000000' });
  expect([await left(member), (await follow(avatar)).status]).toEqual([['username'], 404]);
});

describe('a closed WeChat account', () => {
  test('is unlinked and signed out, and the password goes on working', async () => {
    const member = await linkedMember();
    await withProfile(member.inApp);
    await member.post('/users/me/wechat-subscriptions', { accepted: [TEMPLATE_IDS.decision] });
    await close(member);
    expect(await left(member)).toEqual(['username']);
    expect((await member.inApp.get('/users/me')).status).toBe(401);
    expect((await member.get('/users/me/identities')).data).toEqual([]);
    expect((await member.get('/users/me/wechat-subscriptions')).data.templates[0].remaining).toBe(0);
  });

  test('is unlinked even as the last way in, with the web sign-in of the same person', async () => {
    const name = unique();
    const member = await appMember(api, personNamed(name));
    const browser = await (await relyingParty(api)).arrive();
    await (await browser.submit('/providers/wechat-web')).submit('#allow', { person: name });
    expect((await member.get('/users/me/identities')).data).toHaveLength(2);
    await close(member);
    expect((await admin.get(`/accounts/${member.id}`)).status).toBe(200);
    expect((await appMember(api, personNamed(name))).id).not.toBe(member.id);
    expect(await api.sql('SELECT FROM identities WHERE user_id = $1', [member.id])).toEqual([]);
  });
});

test('a penalty reaches the admins as text, whatever it holds, and no one else', async () => {
  const staff = await quickAccount(api, 'staff');
  await push(api, 'wxa_punish_event', {
    illegal_reason: '昵称违规\0 {org}',
    illegal_content: ['<b>one</b>', 2],
    detail: '长'.repeat(5000),
  });
  const [{ message }] = await noticesOf(admin, 'wechat-penalty');
  expect(message).toContain('昵称违规 {org}\n<b>one</b>\n2\n长');
  expect(message.length).toBeLessThan(2500);
  expect(await noticesOf(staff, 'wechat-penalty')).toEqual([]);
});
