import { type RelyingParty, relyingParty } from '../support/relying-party';
import { ageSignIns, inParallel, tally, verdict, wechatMember } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
let site: RelyingParty;
beforeAll(async () => {
  site = await relyingParty(api);
});

async function showCode() {
  const browser = await site.arrive(
    {},
    { 'user-agent': 'Mozilla/5.0 (Windows NT 10.0) Chrome/140.0 Safari/537.36' },
  );
  const page = browser.url;
  await browser.submit('/scan');
  return { browser, page, scan: `/auth/scans/${/data-scene="(\w+)"/.exec(browser.html)?.[1]}` };
}

test('the mini-app sees who is asking, and signs in that browser alone', async () => {
  const member = await wechatMember(api);
  const [{ browser, page, scan }, other] = [await showCode(), await showCode()];
  expect(browser.html).toContain('src="data:image/png;base64,');
  expect((await member.get(scan)).data).toMatchObject({
    client: 'Example Society',
    site: '127.0.0.1:9',
    device: 'Chrome, Windows',
  });
  expect((await browser.open(`${page}/scan`)).status).toBe(204);
  expect(verdict(await member.post(`${scan}/confirm`))).toBe('204');

  expect((await other.browser.open(`${page}/continue`)).alert).toContain('another browser');
  expect((await other.browser.open(`${other.page}/continue`)).alert).toContain('Nothing was confirmed');
  expect((await browser.open(`${page}/scan`)).status).toBe(200);
  await browser.open(`${page}/continue`);
  expect((await browser.finish()).claims()!.sub).toBe(member.id);
});

test('a code works once', async () => {
  const [member, { scan }] = [await wechatMember(api), await showCode()];
  expect(tally(await inParallel(5, () => member.post(`${scan}/confirm`)))).toEqual({
    204: 1,
    '404 missing': 4,
  });
});

test('a code lasts two minutes', async () => {
  const [member, { scan }] = [await wechatMember(api), await showCode()];
  await api.sql("UPDATE tickets SET expires_at = expires_at - interval '2 minutes'");
  expect([verdict(await member.get(scan)), verdict(await member.post(`${scan}/confirm`))]).toEqual([
    '404 missing',
    '404 missing',
  ]);
});

test('declining tells the browser, and spends the code', async () => {
  const [member, { browser, page, scan }] = [await wechatMember(api), await showCode()];
  await member.post(`${scan}/decline`);
  expect((await browser.open(`${page}/continue`)).alert).toContain('declined');
  expect(verdict(await member.post(`${scan}/confirm`))).toBe('404 missing');
});

test('confirming needs a recent sign-in', async () => {
  const [member, { scan }] = [await wechatMember(api), await showCode()];
  await ageSignIns(api, member, 16);
  expect(verdict(await member.post(`${scan}/confirm`))).toBe('403 reauthentication-required');
});

test('a superseded server token is replaced unnoticed', async () => {
  await showCode();
  api.wechat.serverApi.replaceToken();
  expect((await showCode()).browser.title).toBe('Scan with WeChat');
});

test('when WeChat gives no image, the other ways to sign in are still offered', async () => {
  await showCode();
  api.wechat.failNext({ errcode: 41030 });
  const { browser } = await showCode();
  expect([browser.status, browser.alert]).toEqual([503, expect.stringContaining('WECHAT_SCAN_PAGE')]);
  expect(browser.html).toContain('name="password"');
  expect(api.logLines.join('')).toContain('41030');
});

test('a way to sign in is offered only when it is configured', async () => {
  expect((await site.arrive()).html).not.toContain('/providers/');
  const { error } = await (await api.member()).post('/users/me/identities/facebook');
  expect(error).toMatchObject({ code: 'not-configured', params: { setting: 'FACEBOOK_APP_ID' } });
  await api.restart({ WECHAT_APP_ID: undefined, WECHAT_APP_SECRET: undefined });
  expect((await (await relyingParty(api)).arrive()).html).not.toContain('/scan"');
});
