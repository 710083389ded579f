import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DataSource } from 'typeorm';
import { newUclAddress } from '../support/campus-steps';
import { follow, png, quartersOf, UPRIGHT } from '../support/images';
import { quickAccount } from '../support/quick-account';
import { eventually, scratchFolder, unique } from '../support/resources';
import { outcomeOf, SDK, useDevices } from '../support/sdk-steps';
import { inParallel } from '../support/sign-in-steps';
import { useInbox } from '../support/smtp-inbox';
import { useServer } from '../support/test-server';
import { WECHAT_AGENT } from '../support/wx-stand-in';

const inbox = useInbox();
const api = useServer(() => inbox.settings);
const device = useDevices(api);
const NEW_KEY = { name: 'Door scanner', scopes: ['profile:read'] };

function savedFile(bytes: Buffer) {
  const path = join(scratchFolder(), 'chosen');
  writeFileSync(path, bytes);
  return path;
}

async function all(items: AsyncIterable<any>) {
  const found: any[] = [];
  for await (const item of items) found.push(item);
  return found;
}

describe.each(['wx', 'fetch'] as const)('on %s', (platform) => {
  const fileOf = (bytes) => (platform === 'wx' ? { path: savedFile(bytes) } : new Blob([bytes]));
  const signedIn = async (role = 'member', options = {}) =>
    device(platform, { token: (await quickAccount(api, role)).token, ...options });

  test('a PATCH gets through, and so does a POST with no body', async () => {
    const { sdk, network } = await signedIn();
    const username = unique('小雨');
    await sdk.updateMe({ username, name: '小雨 & Co' });
    expect((await sdk.getUser(username)).data.name).toBe('小雨 & Co');
    expect('x-http-method-override' in network.seen[0]!.headers).toBe(platform === 'wx');
    expect(await outcomeOf(sdk.createUpload())).toBe('done');
    await expect(sdk.getUser('..')).rejects.toMatchObject({ name: 'TypeError' });
  });

  test('a refusal is a typed error in the chosen language, and is not retried', async () => {
    const { launch, network } = await device(platform);
    const { createClient, UclcssaError } = launch()('uclcssa-sdk');
    const sdk = createClient({ baseUrl: `${network.url}/`, locale: 'zh-CN' });
    const error = await sdk.register({ email: 'no', password: 'x' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UclcssaError);
    expect(error).toMatchObject({ code: 'invalid', status: 422, requestId: expect.any(String) });
    expect(error.messageFor('password')).toMatch(/\p{Script=Han}/u);
    expect([error.messageFor('name'), network.seen.length]).toEqual([undefined, 1]);
  });

  test('a reply lost in transit causes no second effect', async () => {
    const { sdk, network } = await signedIn();
    network.next('POST /api-keys', 'lose-request', 'lose-reply', 'gateway-error');
    const { data } = await sdk.createApiKey(NEW_KEY);
    expect(network.to('POST /api-keys')).toHaveLength(4);
    expect((await sdk.listApiKeys()).data).toMatchObject([{ id: data.id }]);

    network.next(`DELETE /api-keys/${data.id}`, 'lose-reply');
    expect(await outcomeOf(sdk.deleteApiKey(data.id))).toBe('done');
    expect(await outcomeOf(sdk.deleteApiKey(data.id))).toBe('missing');
  });

  test('retries back off and end, and a key of your own outlasts a restart', async () => {
    const { sdk, network, pauses, restart } = await signedIn();
    const options = { idempotencyKey: unique() };
    network.next('POST /api-keys', ...Array(4).fill('lose-reply'));
    await expect(sdk.createApiKey(NEW_KEY, options)).rejects.toMatchObject({ code: 'network', status: null });
    expect(pauses.map((pause, tries) => Math.round(pause / 300 / 2 ** tries))).toEqual([1, 1, 1]);
    await restart().createApiKey(NEW_KEY, options);
    expect((await sdk.listApiKeys()).data).toHaveLength(1);
  });

  test('a reply that never comes times out', async () => {
    const { sdk, network } = await signedIn();
    network.holdReply('GET /users/me');
    expect(await outcomeOf(sdk.getMe({ timeout: 50, retries: 0 }))).toBe('network');
  });

  test.each(['lower', 'title'] as const)(
    'Retry-After is waited out if it is short (%s case)',
    async (spelling) => {
      const { sdk, wx, pauses } = await signedIn('member', { maxWait: 3600, retries: 1 });
      wx.headerCase = spelling;
      const email = newUclAddress();
      const ask = async (client) => outcomeOf(client.createRequest({ type: 'uclverification', email }));
      for (let mails = 0; mails < 5; mails++)
        await (await quickAccount(api)).post('/requests', { type: 'uclverification', email });
      expect(await ask(sdk)).toBe('rate-limited');
      expect(pauses.map((pause) => Math.floor(pause / 1000))).toEqual([3600]);

      const impatient = await signedIn();
      await expect(impatient.sdk.createRequest({ type: 'uclverification', email })).rejects.toMatchObject({
        status: 429,
        retryAfter: 3600,
      });
      expect(impatient.pauses).toEqual([]);
    },
  );

  test('a file is uploaded once, with its fields, and its refusal is read', async () => {
    const { sdk, network } = await signedIn('admin');
    network.next('POST /users/me/avatar', 'lose-reply');
    const { data } = await sdk.setAvatar({ media: fileOf(await png()) });
    expect(await quartersOf((await follow(data.avatar)).bytes)).toEqual(UPRIGHT);
    const [first] = network.to('POST /users/me/avatar');
    const again = { idempotencyKey: first!.headers['idempotency-key'] };
    expect((await sdk.setAvatar({ media: fileOf(await png()) }, again)).data).toEqual(data);
    expect(await outcomeOf(sdk.setAvatar({ media: fileOf(Buffer.from('text')) }))).toBe('invalid');
    expect(await outcomeOf(sdk.setAvatar({ mediaData: (await png()).toString('base64') }))).toBe('done');

    const file = fileOf(Buffer.from(`email\n${unique()}@example.org\n`));
    const report = await sdk.importAccounts({ file, dryRun: true, sheet: null });
    expect(report.data).toMatchObject({ dryRun: true, created: 1 });
  });

  test('a list is read page by page, with no repeat when a record is added meanwhile', async () => {
    const { sdk, network } = await signedIn('staff');
    const surname = unique('王 &');
    const ids: string[] = [];
    while (ids.length < 5) ids.unshift((await quickAccount(api, 'member', { surname })).id);
    const query = { surname, per_page: 2, sort: undefined };
    expect((await all(sdk.listUsers({ ...query, page: 2 }))).map(({ id }) => id)).toEqual(ids.slice(2));

    const pages = sdk.listUsers(query).pages();
    const { value: first } = await pages.next();
    expect(network.seen).toHaveLength(3);
    await quickAccount(api, 'member', { surname });
    expect([first, ...(await all(pages))].flatMap(({ data }) => data.map(({ id }) => id))).toEqual(ids);
  });

  test('a page that failed can be asked for again', async () => {
    const { sdk, network } = await signedIn('member', { retries: 0 });
    await inParallel(2, () => sdk.createApiKey(NEW_KEY));
    network.next('GET /api-keys', 'lose-request');
    const pages = sdk.listApiKeys({ per_page: 1 }).pages();
    expect(await outcomeOf(pages.next())).toBe('network');
    const steps = await inParallel<any>(3, () => pages.next());
    expect(steps.map(({ value }) => value?.data.length)).toEqual([1, 1, undefined]);
  });

  test('a feed is followed to older entries, or to newer ones', async () => {
    const [{ sdk }, member] = [await signedIn('admin'), await quickAccount(api)];
    await inParallel(5, () => member.post('/api-keys', NEW_KEY));
    const query = { actorId: member.id, per_page: 2 };
    const whole = await sdk.listAuditEvents({ ...query, per_page: 100 });
    const ids = (events) => events.map(({ id }) => id);
    expect(whole.data.length).toBeGreaterThan(4);
    expect(ids(await all(sdk.listAuditEvents(query)))).toEqual(ids(whole.data));
    const newer = await all(sdk.listAuditEvents({ ...query, before: whole.meta.pagination.after }));
    expect(ids(newer).sort()).toEqual(ids(whole.data.slice(0, -1)).sort());
  });
});

test("calls queue within WeChat's limit, and survive the app being put away", async () => {
  const { sdk, wx, network } = await device();
  await sdk.signIn();
  const held = Array.from({ length: 8 }, () => network.holdReply('GET /users/me').answered);
  const reading = inParallel(25, () => outcomeOf(sdk.getMe()));
  await Promise.all(held);
  wx.interrupt();
  expect([await reading, wx.mostAtOnce]).toEqual([Array(25).fill('done'), 8]);
  expect(network.seen[0]!.headers).toMatchObject({ 'user-agent': WECHAT_AGENT, 'accept-language': 'zh-CN' });
});

test('a retry that overtakes a slow first try waits for its reply', async () => {
  const { sdk, wx, pauses } = await device('wx', { retries: 5000 });
  await sdk.signIn();
  let creating;
  await api.server.app.get(DataSource).transaction(async (tx) => {
    await tx.query('LOCK TABLE api_keys');
    creating = sdk.createApiKey(NEW_KEY);
    const blocked = "SELECT 1 FROM pg_locks WHERE relation = 'api_keys'::regclass AND NOT granted";
    await eventually(async () => (await tx.query(blocked)).length, 'the first try to stall');
    wx.interrupt();
    await eventually(() => pauses.length > 1, 'a retry to be turned away');
  });
  const { data } = await creating;
  expect((await sdk.listApiKeys()).data).toMatchObject([{ id: data.id }]);
});

test('a member chooses a tier and asks, and staff approve and admit them', async () => {
  await (await api.admin()).post('/tiers', { code: 'annual', months: 12 });
  const [{ sdk: member }, { sdk: staff }] = [await device(), await device()];
  await api.sql("UPDATE users SET role = 'staff' WHERE id = $1", [(await staff.getMe()).data.id]);
  await member.signIn();
  const [{ code: tier }] = (await member.listTiers({ listed: true })).data;
  const { data: request } = await member.createRequest({ type: 'upgrade', tier });
  await staff.decideRequests({ ids: [request.id], decision: 'approve' });
  expect((await member.listMyMemberships()).data).toMatchObject([{ tier: 'annual', requestId: request.id }]);

  const { data: door } = await staff.createDoor({ name: 'Dinner', admits: 'paid' });
  const { data: entry } = await staff.admitAtDoor(door.id, { code: (await member.getMyCard()).data.code });
  expect(entry).toMatchObject({ result: 'admitted', headcount: 1 });
  await staff.undoDoorEntry(door.id, entry.id);
  expect((await staff.getDoor(door.id)).data.headcount).toBe(0);
});

test('the built JavaScript is under 10 KB gzipped, with no dependency', async () => {
  const { folder } = await device();
  const scripts = readdirSync(folder).filter((name) => name.endsWith('.js'));
  const code = scripts.map((name) => readFileSync(join(folder, name), 'utf8')).join('');
  expect(gzipSync(code).length).toBeLessThan(10_000);
  expect(code).not.toMatch(/require\("[^.]/);
  expect(readFileSync(join(SDK, 'package.json'), 'utf8')).not.toMatch(/dependencies/i);
});
