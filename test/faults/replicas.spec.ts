import { follow, png, quartersOf, setAvatar, UPRIGHT } from '../support/images';
import { errorOf, relyingParty } from '../support/relying-party';
import { queueEmptied } from '../support/request-steps';
import { eventually, scratchFolder, unique } from '../support/resources';
import { inParallel, newAddress, verdict, wechatMember } from '../support/sign-in-steps';
import { PASSWORD } from '../support/test-server';
import { newMember, start, whoIs } from '../system/processes';
import { type Copy, useDeployment } from './deployment';

const LIMIT = 1000;
const api = useDeployment({ RATE_LIMIT: `${LIMIT}` });

/** The requests that a copy's log shows for paths that match. */
const served = ({ program }: Copy, path: RegExp) =>
  [...program.output.matchAll(/"path":"([^"]*)"/g)].filter(([, logged]) => path.test(logged!)).length;

describe('starting at once on an empty database', () => {
  it('makes one admin, and nginx then uses both copies', async () => {
    expect(await api.sql('SELECT role FROM users')).toEqual([{ role: 'admin' }]);
    const replies = await inParallel(4, () => api.client().get('/health/ready'));
    const names = replies.map(({ headers }) => headers['x-request-id'].slice(0, 3));
    expect(names.sort()).toEqual(['one', 'one', 'two', 'two']);
  });

  it('generates one secret and one password in a shared DATA_DIR', async () => {
    const settings = { DATABASE_URL: await api.postgres.createDatabase(), DATA_DIR: scratchFolder() };
    const [one, two] = await Promise.all([start(settings), start(settings)]);
    expect((one.output + two.output).match(/password:/g)).toHaveLength(1);
    const { id, token } = await newMember(one);
    expect(await whoIs(two, token)).toMatchObject({ id });
  });
});

describe('the copies share', () => {
  it('sessions, and their end', async () => {
    const member = await wechatMember(api);
    for (const copy of api.copies) expect(verdict(await copy.as(member).get('/users/me'))).toBe('200');
    await api.one.as(member).post('/auth/logout');
    expect(verdict(await api.two.as(member).get('/users/me'))).toBe('401 invalid-token');
  });

  it('lockouts', async () => {
    const [{ email }, client] = [await api.member(), api.client()];
    const signIn = async (copy, password) =>
      verdict(await copy.as(client).post('/auth/login', { login: email, password }));
    for (let guess = 0; guess < 5; guess++)
      expect(await signIn(api.copies[guess % 2], 'Not-The-One-1')).toBe('401 invalid-credentials');
    for (const copy of api.copies) expect(await signIn(copy, PASSWORD)).toBe('403 locked-out');
  });

  it('idempotency keys', async () => {
    const member = (await wechatMember(api)).with({ 'idempotency-key': unique() });
    const create = (copy) => copy.as(member).post('/api-keys', { name: 'Door', scopes: ['profile:read'] });
    const { data } = (await inParallel(10, (index) => create(api.copies[index % 2]))).find(
      ({ data }) => data,
    );
    for (const copy of api.copies)
      expect(await create(copy)).toMatchObject({ data, headers: { 'idempotent-replayed': 'true' } });
    expect((await member.get('/api-keys')).data).toHaveLength(1);
  });

  it('OAuth2 flows, whose steps nginx deals out in turn', async () => {
    const [{ oidc, config, authorize }, member] = [await relyingParty(api), await api.member()];
    const { redeem } = await authorize(member.email, { scope: 'openid profile:read' });
    const tokens = await redeem();
    expect(tokens.claims()).toMatchObject({ iss: api.url, sub: member.id });
    const renewed = await oidc.refreshTokenGrant(config, tokens.refresh_token!);
    const app = api.client().withToken(renewed.access_token);
    for (const copy of api.copies) {
      expect(served(copy, /^\/oauth\//)).toBeGreaterThan(0);
      expect((await copy.as(app).get('/users/me')).data.id).toBe(member.id);
    }
    expect(await errorOf(redeem())).toBe('invalid_grant');
    for (const copy of api.copies) expect((await copy.as(app).get('/users/me')).status).toBe(401);
  });

  it('scans', async () => {
    const [site, member] = [await relyingParty(api), await wechatMember(api)];
    for (const [reader, confirmer] of [api.copies, api.copies.reverse()]) {
      const browser = await site.arrive();
      const page = browser.url;
      await browser.submit('/scan');
      const scan = `/auth/scans/${/data-scene="(\w+)"/.exec(browser.html)?.[1]}`;
      expect((await reader!.as(member).get(scan)).data.client).toBe('Example Society');
      expect(verdict(await confirmer!.as(member).post(`${scan}/confirm`))).toBe('204');
      expect(verdict(await reader!.as(member).post(`${scan}/confirm`))).toBe('404 missing');
      await browser.open(`${page}/continue`);
      expect((await browser.finish()).claims()!.sub).toBe(member.id);
    }
  });

  it('jobs, and run each once', async () => {
    const addresses = Array.from({ length: 10 }, newAddress);
    await inParallel(10, (index) =>
      api.client().post('/auth/register', { email: addresses[index], password: PASSWORD }),
    );
    await queueEmptied(api);
    expect(addresses.map((address) => api.inbox.to(address).length)).toEqual(Array(10).fill(1));
  });

  it('avatars and staged uploads', async () => {
    const member = await wechatMember(api);
    const at = (copy, url) => url.replace(api.url, copy.url);
    const { data } = await setAvatar(api.one.as(member), await png());
    expect(await quartersOf((await follow(at(api.two, data.avatar))).bytes)).toEqual(UPRIGHT);

    const { data: upload } = await member.post('/uploads');
    await follow(at(api.one, upload.url), 'PUT', await png());
    const replaced = await api.two.as(member).post('/users/me/avatar', { uploadId: upload.id });
    expect((await follow(at(api.one, replaced.data.avatar))).status).toBe(200);
    expect((await follow(at(api.one, data.avatar))).status).toBe(404);
  });
});

describe('throttling', () => {
  /** What each copy says that a new member has used, as they call one and two in turn. */
  async function counts() {
    const member = await wechatMember(api);
    const seen: number[] = [];
    for (const copy of [...api.copies, ...api.copies])
      seen.push(LIMIT - (await copy.as(member).get('/users/me')).headers['x-ratelimit-remaining']);
    return seen.join(' ');
  }
  const [SHARED, SEPARATE] = ['1 2 3 4', '1 1 2 2'];
  // A reply from Redis that a busy machine delays is counted in memory too.
  const becomesShared = () => eventually(async () => (await counts()) === SHARED, 'shared counts');

  it('shares its counts through Redis', becomesShared);

  it("falls back to each copy's memory while Redis is frozen", async () => {
    api.redis.program!.child.kill('SIGSTOP');
    expect(await counts().finally(() => api.redis.program!.child.kill('SIGCONT'))).toBe(SEPARATE);
    await becomesShared();
  });

  it('goes on while Redis is down, even in a copy that starts meanwhile', async () => {
    await api.redis.stop();
    expect(await counts()).toBe(SEPARATE);
    // Signed in first: the second copy is about to refuse nearly everything.
    const member = await wechatMember(api);
    const call = async (copy, client) => verdict(await copy.as(client).get('/users/me'));
    await api.two.program.stop();
    await api.two.start({ RATE_LIMIT: '1' });
    expect(await call(api.two, member)).toBe('200');
    expect(await call(api.two, member)).toBe('429 rate-limited');

    await api.redis.start();
    await eventually(async () => {
      // A new network each time, or its ceiling would do the refusing.
      const stranger = api.client({ 'x-forwarded-for': `2001:db8:${unique('').slice(0, 4)}::1` });
      await call(api.one, stranger);
      return (await call(api.two, stranger)) === '429 rate-limited';
    }, "one copy's count to make the other refuse");
  });
});
