import sharp from 'sharp';
import { HOUR } from '../../src/platform/time';
import { must } from '../support/access-steps';
import { follow, setAvatar, stage } from '../support/images';
import { inDays, noticesOf, paidMember } from '../support/membership-steps';
import {
  appMember,
  failedOnce,
  hurried,
  plainImage,
  push,
  reviewsOf,
  seenBy,
} from '../support/mini-program-steps';
import { quickAccount } from '../support/quick-account';
import { relyingParty } from '../support/relying-party';
import { queueEmptied } from '../support/request-steps';
import { eventually, unique } from '../support/resources';
import { newAddress } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer(({ wechat }) => wechat.miniProgramSettings);
let staff, other;
beforeAll(async () => {
  [staff, other] = [await quickAccount(api, 'staff'), await quickAccount(api)];
  api.wechat.content.held = [];
});

const shown = async (member) => (await seenBy(other, member)).avatar;
const reasons = async (member) => (await reviewsOf(staff, member)).map(({ reason }) => reason);
const copyOf = (url: string) => follow(url.replace('/avatars/', '/wechat/avatars/').replace('webp', 'jpg'));

/** Sets an avatar. WeChat has downloaded it, and `judge` lets its verdict come. */
async function submit(member, colour?: string, set = setAvatar) {
  const { avatar } = await must(set(member, await plainImage(colour)));
  const pushVerdict = await eventually(() => api.wechat.content.held!.shift());
  await queueEmptied(api, 'check-avatar');
  const judge = async () => {
    expect(await pushVerdict()).toBe(200);
    await queueEmptied(api, 'act-on-push');
  };
  return { avatar, judge, pushVerdict };
}

test.each([
  ['a file', setAvatar],
  ['base64', (member, bytes) => member.post('/users/me/avatar', { mediaData: bytes.toString('base64') })],
  [
    'an upload',
    async (member, bytes) => member.post('/users/me/avatar', { uploadId: (await stage(member, bytes)).id }),
  ],
])('an avatar sent as %s is shown to others once it has passed', async (_, set) => {
  const member = await appMember(api);
  const { avatar, judge } = await submit(member, 'teal', set);
  expect((await member.get('/users/me')).data.avatar).toBe(avatar);
  expect([await shown(member), await reasons(member)]).toEqual([null, []]);
  expect((await other.get(`/users?id=${member.id}`)).data).toMatchObject([{ avatar: null }]);
  await judge();
  expect([await shown(member), await reasons(member)]).toEqual([avatar, []]);
});

test('its JPEG copy is there only while it is withheld', async () => {
  const { avatar, judge } = await submit(await appMember(api));
  expect(await sharp((await copyOf(avatar)).bytes).metadata()).toMatchObject({ format: 'jpeg', width: 512 });
  await judge();
  expect((await copyOf(avatar)).status).toBe(404);
  for (const id of ['unknown', '%00'])
    expect([400, 404]).toContain((await api.client().get(`/wechat/avatars/${id}/512.jpg`)).status);
});

test('a risky one is removed, and the member is told', async () => {
  const member = await appMember(api);
  const { avatar, judge } = await submit(member, 'red');
  await judge();
  expect([(await member.get('/users/me')).data.avatar, (await follow(avatar)).status]).toEqual([null, 404]);
  expect(await noticesOf(member, 'content-refused')).toMatchObject([
    { message: expect.stringContaining('avatar') },
  ]);
});

test.each([
  ['a doubtful one', 'yellow', 'doubtful'],
  ['one that WeChat could not download', 'magenta', 'unchecked'],
])('%s goes to staff', async (_, colour, reason) => {
  const member = await appMember(api);
  const { avatar, judge } = await submit(member, colour);
  await judge();
  const reviews = await reviewsOf(staff, member);
  expect([await shown(member), reviews]).toMatchObject([null, [{ field: 'avatar', value: avatar, reason }]]);
  await staff.post('/content-decisions', { ids: [reviews[0].id], decision: 'approve' });
  expect(await shown(member)).toBe(avatar);
});

test('one with no verdict goes to staff after half an hour, and a late verdict still counts', async () => {
  const member = await appMember(api);
  const { avatar, judge } = await submit(member);
  const pass = (minutes: number) =>
    api.sql('UPDATE content_reviews SET due_at = due_at - make_interval(mins => $2) WHERE user_id = $1', [
      member.id,
      minutes,
    ]);
  await pass(25);
  expect(await reasons(member)).toEqual([]);
  await pass(5);
  expect(await reasons(member)).toEqual(['unchecked']);
  await judge();
  expect([await shown(member), await reasons(member)]).toEqual([avatar, []]);
});

test.each<[string, (member) => unknown]>([
  ['WeChat is down', () => api.wechat.failNext('hang-up')],
  ['WeChat refuses', () => api.wechat.failNext({ errcode: 45009 })],
  ['the member has been away', ({ openid }) => api.wechat.phones.visit(openid, Date.now() - 2 * HOUR)],
])('one goes to staff at once when %s', async (_, arrange) => {
  const member = await appMember(api);
  arrange(member);
  await must(setAvatar(member, await plainImage()));
  await queueEmptied(api, 'check-avatar');
  expect([await shown(member), await reasons(member)]).toEqual([null, ['unchecked']]);
});

test('the verdict on a replaced avatar does not pass its successor', async () => {
  const member = await appMember(api);
  const [first, second] = [await submit(member), await submit(member, 'yellow')];
  await first.pushVerdict();
  await failedOnce(api, 'act-on-push');
  await api.sql("UPDATE wechat_pushes SET received_at = now() - interval '1 minute'");
  await hurried(api, 'act-on-push');
  expect(await shown(member)).toBeNull();
  await second.judge();
  expect(await reasons(member)).toEqual(['doubtful']);
});

test('a verdict that overtakes the answer naming it is not lost', async () => {
  const [member, trace_id] = [await appMember(api), unique()];
  await api.wechat.pushes.send('wxa_media_check', { trace_id, errcode: '0', result: { suggest: 'pass' } });
  await failedOnce(api, 'act-on-push');
  api.wechat.failNext({ body: JSON.stringify({ errcode: 0, trace_id }) });
  const { avatar } = await must(setAvatar(member, await plainImage()));
  await queueEmptied(api, 'check-avatar');
  await hurried(api, 'act-on-push');
  expect(await shown(member)).toBe(avatar);
});

test('a withdrawal takes a waiting avatar out of the queue', async () => {
  const member = await appMember(api);
  await (await submit(member, 'yellow')).judge();
  await push(api, 'user_authorization_revoke', { OpenID: member.openid, RevokeInfo: '20' });
  expect(await reasons(member)).toEqual([]);
});

test('partners get no avatar until it has passed, though staff at a door do', async () => {
  const email = newAddress();
  const member = await paidMember(api, staff, inDays(100), { email });
  const { avatar } = await must(setAvatar(member, await plainImage()));
  const site = await relyingParty(api, {
    grantTypes: ['authorization_code', 'client_credentials'],
    scopes: ['openid', 'profile', 'cards:read'],
  });
  const own = await site.oidc.clientCredentialsGrant(site.config, { scope: 'cards:read' });
  const { access_token } = await site.tokensFor(email);
  const { code } = await must(member.get('/users/me/card'));
  const pictures = async () => [
    (await site.oidc.fetchUserInfo(site.config, access_token, member.id)).picture,
    (await must(api.client().withToken(own.access_token).post('/card-checks', { code }))).avatar,
    (await must(staff.post('/card-checks', { code }))).avatar,
  ];
  expect(await pictures()).toEqual([undefined, null, avatar]);

  const { id } = await eventually(async () => (await reviewsOf(staff, member))[0]);
  await staff.post('/content-decisions', { ids: [id], decision: 'approve' });
  expect(await pictures()).toEqual([avatar, avatar, avatar]);
});

test('without pushes no verdict could come, so staff are asked at once', async () => {
  await api.restart({ WECHAT_PUSH_TOKEN: undefined, WECHAT_PUSH_KEY: undefined });
  const member = await appMember(api);
  await must(setAvatar(member, await plainImage()));
  expect(await reviewsOf(await api.admin(), member)).toMatchObject([{ reason: 'unchecked' }]);
});
