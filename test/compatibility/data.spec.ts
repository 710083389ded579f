import { createHash, createPublicKey, verify } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Settings } from '../../src/platform/config/settings';
import { migrate } from '../../src/platform/database/data-source';
import { withDatabase } from '../../src/platform/database/open-database';
import { follow, quartersOf, UPRIGHT } from '../support/images';
import { PlainBrowser } from '../support/plain-browser';
import { NEW_PASSWORD } from '../support/request-steps';
import { eventually, scratchFolder } from '../support/resources';
import { verdict } from '../support/sign-in-steps';
import { PROJECT } from '../system/processes';
import { emptyOnes, loadDump, setClock, tablesOf } from './data/database';
import { withFeed } from './data/feed';
import { PastServer } from './data/past-server';
import { folderOf, readJson, releases } from './releases';

/** Each `table.column` whose values a migration moves or rewrites. A test below must find them through the API. */
const MOVED = ['users.search_text'];

describe.each(releases())('what release %s stored', (release) => {
  const facts = readJson(folderOf(release), 'facts.json');
  const { admin, member, guarded, forgetful, holders, applicant, unclaimed, held, oauth, password } = facts;
  const dump = join(folderOf(release), 'database.sql.gz');
  const aMinuteLater = new Date(Date.parse(facts.time) + 60_000).toISOString();
  const api = new PastServer();

  const accountOf = async (holder) => (await api.as(holder).get('/users/me')).data;
  const complete = ({ requestId }: any, proof, client = api.client()) =>
    client.post(`/requests/${requestId}/complete`, proof);

  beforeAll(async () => {
    const DATA_DIR = scratchFolder();
    cpSync(join(folderOf(release), 'data-folder'), DATA_DIR, { recursive: true });
    await api.start(PROJECT, aMinuteLater, { DATABASE_URL: await loadDump(dump), DATA_DIR });
  });
  afterAll(() => api.stop());

  // On a copy of its own, because a running server starts on the queue at once.
  it('has a row in every table, and keeps every value through the migrations', async () => {
    const DATABASE_URL = await loadDump(dump);
    await setClock(DATABASE_URL, aMinuteLater);
    const before = await tablesOf(DATABASE_URL);
    expect(Object.keys(before)).toContain('users');
    expect(emptyOnes(before)).toEqual([]);

    await withDatabase(new Settings({ DATABASE_URL }), 'join', migrate);
    const after = await tablesOf(DATABASE_URL);
    const lost = Object.entries(before).flatMap(([table, rows]) => {
      const columns = Object.keys(rows[0]).filter((column) => !MOVED.includes(`${table}.${column}`));
      const same = (row, other) => (column) => JSON.stringify(row[column]) === JSON.stringify(other[column]);
      return rows.flatMap((row) => {
        const differences = (after[table] ?? []).map((other) =>
          columns.filter((name) => !same(row, other)(name)),
        );
        const [fewest = columns] = differences.sort((a, b) => a.length - b.length);
        return fewest.map((column) => `${table}.${column} lost ${JSON.stringify(row[column])}`);
      });
    });
    expect(lost).toEqual([]);
  });

  // Before the tests that change things.
  it.each<any>(facts.seen)(
    'reads the same at $path, with an old session token',
    async ({ who, path, data }) => {
      const reply = await api.as(facts[who]).get(path);
      expect(verdict(reply)).toBe('200');
      expect(api.portable(reply.data)).toMatchObject(data);
    },
  );

  it('finds a member by their name, and by its pinyin', async () => {
    for (const q of ['小梅', 'xiaomei']) {
      const { data } = await api.as(member).get(`/users?q=${encodeURIComponent(q)}`);
      expect(data.map(({ id }) => id)).toContain(member.id);
    }
  });

  it('signs in by password, with an address or a username', async () => {
    for (const login of [member.email, 'xiao.mei'])
      expect((await api.signIn(login, { password })).data?.user.id).toBe(member.id);
  });

  it('signs in by WeChat, with an openid or a unionid', async () => {
    for (const { id, wechat } of [
      member,
      ...holders,
      { ...member, wechat: { ...member.wechat, openid: 'o-new' } },
    ])
      expect((await api.signInWithWechat(wechat)).data?.user.id).toBe(id);
  });

  it("asks for the second factor, and takes an authenticator's code or a recovery code", async () => {
    expect(verdict(await api.signIn(guarded.email, { password }))).toBe('401 otp-required');
    for (const otp of [api.otpOf(guarded.secret), guarded.recoveryCodes[0]])
      expect(verdict(await api.signIn(guarded.email, { password, otp }))).toBe('200');
  });

  it('takes an API key, within its scopes', async () => {
    expect(await accountOf({ token: member.apiKey })).toMatchObject({ id: member.id });
    expect(verdict(await api.as({ token: member.apiKey }).get('/users'))).toBe('403 forbidden');
  });

  it('replays a stored idempotent reply', async () => {
    const { key, body, reply } = member.keyedCall;
    // Not through the test client, which would look in the old reply for fields added since.
    const response = await fetch(`${api.url}/api-keys`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${member.token}`,
        'content-type': 'application/json',
        'idempotency-key': key,
      },
      body: JSON.stringify(body),
    });
    expect(response.headers.get('idempotent-replayed')).toBe('true');
    expect(await response.json()).toMatchObject({ data: reply });
  });

  it('takes OAuth2 access tokens, refresh tokens and client secrets', async () => {
    const { site, partner, tokens, partnerTokens } = oauth;
    expect(await accountOf({ token: tokens.access_token })).toMatchObject({ id: member.id });
    const refresh = { grant_type: 'refresh_token', refresh_token: tokens.refresh_token };
    const { body: renewed } = await api.oauth(site, 'token', refresh);
    expect(renewed).toMatchObject({ scope: tokens.scope });
    const { body: claims } = await api.as({ token: renewed.access_token }).get('/oauth/userinfo');
    expect(claims).toMatchObject({ sub: member.id, email: member.email, membership: { uclVerified: true } });

    const { code } = (await api.as(member).get('/users/me/card')).data;
    const { body: fresh } = await api.oauth(partner, 'token', {
      grant_type: 'client_credentials',
      scope: 'cards:read',
    });
    for (const { access_token: token } of [partnerTokens, fresh])
      expect((await api.as({ token }).post('/card-checks', { code })).data).toMatchObject({ valid: true });
  });

  it('remembers an OAuth2 consent, and publishes the key of an old ID token', async () => {
    const browser = await new PlainBrowser([api.url]).open(api.url + oauth.authorizePath);
    await browser.submit('/password', { login: member.email, password });
    expect(browser.query).toHaveProperty('code');

    const [header, payload, signature] = oauth.tokens.id_token.split('.');
    const signed = (key) =>
      verify(
        'sha256',
        Buffer.from(`${header}.${payload}`),
        createPublicKey({ key, format: 'jwk' }),
        Buffer.from(signature, 'base64url'),
      );
    expect((await api.client().get('/oauth/jwks')).body.keys.some(signed)).toBe(true);
  });

  it('still requires PKCE of its clients', async () => {
    const url = new URL(api.url + oauth.authorizePath);
    for (const name of ['code_challenge', 'code_challenge_method']) url.searchParams.delete(name);
    expect((await new PlainBrowser([api.url]).open(url)).query.error).toBe('invalid_request');
  });

  it('opens a link that links Facebook', async () => {
    const page = await new PlainBrowser([api.url]).open(api.url + member.facebookLink);
    expect([page.status, page.html]).toEqual([200, expect.stringContaining('小梅')]);
  });

  it("keeps a client locked out, and takes a password reset's link", async () => {
    const guess = api
      .client(forgetful.lockedClient)
      .post('/auth/login', { login: forgetful.email, password });
    expect(verdict(await guess)).toBe('403 locked-out');
    const { reset } = forgetful;
    expect(verdict(await complete(reset, { token: reset.token, password: NEW_PASSWORD }))).toBe('200');
    expect(verdict(await api.signIn(forgetful.email, { password: NEW_PASSWORD }))).toBe('200');
  });

  it('sends the mail that was queued, with a link that works', async () => {
    const mail = await api.inbox.next(facts.awaitsMail.email);
    expect(verdict(await complete(mail, { token: mail.token }))).toBe('200');
    expect(await accountOf(facts.awaitsMail)).toMatchObject({ emailVerified: true });
  });

  it("takes a confirmation's code, and hands over the imported row that was held", async () => {
    const { confirmation } = held;
    expect(verdict(await complete(confirmation, { code: confirmation.code }, api.as(held)))).toBe('200');
    expect(await accountOf(held)).toMatchObject(held.gains);
  });

  it('lets an imported account be claimed', async () => {
    await api.client().post('/requests', { type: 'passwordreset', email: unclaimed.email });
    const mail = await api.inbox.next(unclaimed.email);
    await complete(mail, { token: mail.token, password });
    expect((await api.signIn(unclaimed.email, { password })).data?.user).toMatchObject(unclaimed.gains);
  });

  it('keeps each membership with its spelling and its end, and gives a card while it lasts', async () => {
    for (const holder of holders) {
      const { tier, expiresAt } = holder.membership;
      expect((await accountOf(holder)).membership).toMatchObject({ tier, expiresAt });
      const card = await api.as(holder).get('/users/me/card');
      if (expiresAt && expiresAt < facts.time) expect(verdict(card)).toBe('403 no-card');
      else
        expect((await api.as(admin).post('/card-checks', { code: card.data.code })).data).toMatchObject({
          valid: true,
          tier,
        });
    }
  });

  it('approves a pending upgrade, to the tier that was asked for', async () => {
    expect(verdict(await api.as(admin).post(`/requests/${applicant.requestId}/approve`, {}))).toBe('200');
    expect((await accountOf(applicant)).membership).toMatchObject({ tier: applicant.tier });
  });

  it("serves a timetable's copy, and refreshes it from the saved link", async () => {
    const titles = async () =>
      (await api.as(member).get('/users/me/timetable')).data.map(({ title }) => title);
    await withFeed(['算法', 'Logic'], async () => {
      expect(await titles()).toEqual(['算法']);
      await eventually(async () => (await titles()).includes('Logic'), 'the feed to be fetched');
    });
  });

  it('serves an avatar at its old address, and makes one from a staged upload', async () => {
    const { bytes } = await api.client().get(member.avatar.path);
    expect(createHash('sha256').update(bytes).digest('base64url')).toBe(member.avatar.sha256);
    expect(verdict(await api.as(member).post('/users/me/avatar', { uploadId: member.uploadId }))).toBe('200');
    expect(await quartersOf((await follow((await accountOf(member)).avatar)).bytes)).toEqual(UPRIGHT);
  });

  it('runs the jobs that were queued for later', async () => {
    const waiting = () =>
      api.sql(
        `SELECT task_identifier FROM graphile_worker.jobs WHERE created_at < '${facts.time}' AND key IS NULL`,
      );
    expect(await waiting()).not.toEqual([]);
    await api.sql(
      'SELECT graphile_worker.reschedule_jobs(array_agg(id), run_at => now()) FROM graphile_worker.jobs',
    );
    await eventually(async () => (await waiting()).length === 0, 'the old jobs to finish');
  });
});
