import { createHash } from 'node:crypto';
import type { Reply } from '../../support/client';
import { AWKWARD } from '../../support/every-table';
import { follow, png, setAvatar, stage } from '../../support/images';
import { sendList } from '../../support/import-steps';
import { PlainBrowser } from '../../support/plain-browser';
import { REDIRECT_URI } from '../../support/relying-party';
import { eventually, PASSWORD } from '../../support/resources';
import { FEED_LINK, withFeed } from './feed';
import { ADMIN, type PastServer } from './past-server';

const END = '2016-09-30T23:00:00.000Z';
const MEMBERSHIPS = [
  { tier: 'Annual', expiresAt: END },
  { tier: 'annual', expiresAt: END },
  { tier: 'ANNUAL', expiresAt: '2015-09-30T23:00:00.000Z' },
  { tier: '年度会员', expiresAt: END },
  { tier: 'Honorary life member', expiresAt: null },
];

const sha256 = (bytes: string | Buffer) => createHash('sha256').update(bytes).digest('base64url');

async function dataOf(call: Promise<Reply>) {
  const { status, text, body } = await call;
  if (status >= 300) throw new Error(`The release answered ${status}: ${text}`);
  return body?.data ?? body;
}

async function signedIn(call: Promise<Reply>) {
  const { token, user } = await dataOf(call);
  return { token, id: user.id, email: user.email };
}

async function register(api: PastServer, email: string, fields = {}) {
  await dataOf(api.client().post('/auth/register', { email, password: PASSWORD, ...fields }));
  return signedIn(api.signIn(email));
}

async function mailTo(api: PastServer, address: string, subject?: RegExp) {
  const { requestId, token, code } = await api.inbox.next(address, subject);
  return { requestId, token, code };
}

/** A student with all that one account can have. */
async function student(api: PastServer) {
  const account = await register(api, 'mei@example.org', {
    username: 'Xiao.Mei',
    name: '小梅',
    surname: '王',
  });
  const member = api.as(account);
  async function prove(address: string) {
    const { requestId, code } = await mailTo(api, address);
    await dataOf(member.post(`/requests/${requestId}/complete`, { code }));
  }
  await prove(account.email);
  await dataOf(member.post('/requests', { type: 'uclverification', email: 'zcmei01@ucl.ac.uk' }));
  await prove('zcmei01@ucl.ac.uk');
  await withFeed(['算法'], () => dataOf(member.put('/users/me/timetable-feed', { url: FEED_LINK })));
  await dataOf(member.patch('/session/account/profile', AWKWARD));
  await dataOf(setAvatar(member, await png()));
  const { avatar } = await dataOf(member.get('/users/me'));
  const wechat = { openid: 'o-mei', unionid: 'u-mei' };
  await dataOf(member.post('/users/me/identities/wechat', { code: api.wechat.issueCode(wechat) }));

  const [key, body] = ['a-key-for-the-door', { name: 'Door scanner', scopes: ['profile:read'] }];
  const reply = await dataOf(member.with({ 'idempotency-key': key }).post('/api-keys', body));
  return {
    ...account,
    wechat,
    avatar: { path: avatar, sha256: sha256((await follow(avatar)).bytes) },
    apiKey: reply.key,
    keyedCall: { key, body, reply },
    uploadId: (await stage(member, await png())).id,
    facebookLink: (await dataOf(member.post('/users/me/identities/facebook'))).authorizeUrl,
  };
}

async function secondFactor(api: PastServer) {
  const account = await register(api, 'guarded@example.org');
  const { secret } = await dataOf(api.as(account).post('/users/me/second-factor'));
  const confirmation = api.as(account).post('/users/me/second-factor/confirm', { code: api.otpOf(secret) });
  return { ...account, secret, recoveryCodes: (await dataOf(confirmation)).recoveryCodes };
}

async function oauth(api: PastServer, admin, login: string) {
  const create = (name: string, grantTypes: string[], scopes: string[], more = {}) =>
    dataOf(api.as(admin).post('/oauth-clients', { name, grantTypes, scopes, ...more }));
  const scopes = ['openid', 'profile', 'email', 'membership', 'profile:read'];
  const site = await create('Example Society', ['authorization_code', 'refresh_token'], scopes, {
    redirectUris: [REDIRECT_URI],
  });
  const partner = await create('Example Restaurant', ['client_credentials'], ['cards:read']);

  const verifier = 'v'.repeat(43);
  const parameters = new URLSearchParams({
    ...{ client_id: site.id, redirect_uri: REDIRECT_URI, response_type: 'code', scope: scopes.join(' ') },
    ...{ code_challenge: sha256(verifier), code_challenge_method: 'S256' },
  });
  const authorizePath = `/oauth/authorize?${parameters}`;
  const browser = await new PlainBrowser([api.url]).open(api.url + authorizePath);
  await browser.submit('/password', { login, password: PASSWORD });
  const { code } = (await browser.submit('/consent')).query;
  const redemption = { code: code!, code_verifier: verifier, redirect_uri: REDIRECT_URI };
  const tokens = await dataOf(api.oauth(site, 'token', { grant_type: 'authorization_code', ...redemption }));
  const partnerTokens = await dataOf(
    api.oauth(partner, 'token', { grant_type: 'client_credentials', scope: 'cards:read' }),
  );
  return { site, partner, authorizePath, tokens, partnerTokens };
}

/** Members who have only WeChat, with each kind of membership, and one who has asked for one. */
async function memberships(api: PastServer, admin) {
  const holders: any[] = [];
  for (const [index, membership] of MEMBERSHIPS.entries()) {
    const wechat = { openid: `o-holder-${index}` };
    const account = await signedIn(api.signInWithWechat(wechat));
    await dataOf(api.as(admin).patch(`/accounts/${account.id}`, { membership }));
    holders.push({ ...account, wechat, membership });
  }
  const applicant = await signedIn(api.signInWithWechat({ openid: 'o-applicant' }));
  const upgrade = { type: 'upgrade', tier: 'Term 2 学期', note: '转账 0042' };
  const { id: requestId } = await dataOf(api.as(applicant).post('/requests', upgrade));
  return { holders, applicant: { ...applicant, requestId, tier: upgrade.tier } };
}

/** One row that nobody has claimed, and one held back until its address is confirmed. */
async function imports(api: PastServer, admin) {
  const held = await register(api, 'held@example.org');
  const list =
    'email,surname,tier,expires\nunclaimed@example.org,李,Alumni,\nheld@example.org,张,校友,2016-09-30\n';
  await dataOf(sendList(api.as(admin), list));
  return {
    unclaimed: {
      email: 'unclaimed@example.org',
      gains: { surname: '李', membership: { tier: 'Alumni', expiresAt: null } },
    },
    held: {
      ...held,
      confirmation: await mailTo(api, held.email),
      gains: { surname: '张', membership: { tier: '校友', expiresAt: '2016-09-30T22:59:59.999Z' } },
    },
  };
}

async function forgetful(api: PastServer) {
  const account = await register(api, 'forgetful@example.org');
  await dataOf(api.client().post('/requests', { type: 'passwordreset', email: account.email }));
  const guesser = api.client();
  for (let tries = 0; tries < 6; tries++)
    await guesser.post('/auth/login', { login: account.email, password: 'Wrong-One-1' });
  return { ...account, reset: await mailTo(api, account.email, /Reset/), lockedClient: guesser.headers };
}

/** Uses the API until every table has a row. Returns what its users would hold, and what they last saw. */
export async function fill(api: PastServer) {
  const admin = await signedIn(api.signIn(ADMIN));
  const member = await student(api);
  const people = {
    ...{ admin, member, guarded: await secondFactor(api), forgetful: await forgetful(api) },
    ...(await memberships(api, admin)),
    ...(await imports(api, admin)),
    oauth: await oauth(api, admin, member.email),
  };
  const { requestId } = (await api.as(member).get('/users/me')).body.meta;
  await eventually(async () => (await api.as(admin).get(`/request-logs/${requestId}`)).data, 'the log');

  const mailsWaiting = "SELECT FROM graphile_worker.jobs WHERE task_identifier = 'send-mail'";
  await eventually(async () => (await api.sql(mailsWaiting)).length === 0, 'the mail to go');
  await api.inbox.stop();
  const awaitsMail = await register(api, 'waiting@example.org');

  // Only what stays the same until somebody acts.
  const reads = {
    admin: ['/accounts', '/audit-events?limit=100', `/request-logs/${requestId}`].concat(
      [people.oauth.site, people.oauth.partner].map(({ id }) => `/oauth-clients/${id}`),
      ['upgrade', 'passwordreset', 'uclverification'].map((type) => `/requests?type=${type}`),
    ),
    member: ['/session/account/profile', '/api-keys'].concat(
      ['', '/sessions', '/identities', '/grants', '/timetable-sources'].map((path) => `/users/me${path}`),
    ),
  };
  const seen: any[] = [];
  for (const [who, paths] of Object.entries(reads))
    for (const path of paths) seen.push({ who, path, data: await dataOf(api.as(people[who]).get(path)) });
  return api.portable({ time: api.now(), password: PASSWORD, ...people, awaitsMail, seen });
}
