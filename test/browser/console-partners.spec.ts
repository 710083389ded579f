import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { eventually } from '../support/resources';
import { useServer } from '../support/test-server';
import { useBrowser } from './browser';
import { act, agree, enterPassword, goTo, lookTwice, openConsole, press } from './console-steps';

const received: { body: string; headers: Record<string, string> }[] = [];
const receiver = createServer(async (request, response) => {
  received.push({ body: await text(request), headers: request.headers as Record<string, string> });
  response.end();
});
const origin = () => `http://127.0.0.1:${(receiver.address() as AddressInfo).port}`;
beforeAll(() => once(receiver.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void receiver.close());

const api = useServer(() => ({ OUTBOUND_ALLOWED_ORIGINS: origin() }));
const browser = useBrowser();

test('an admin makes a group with a term, and a client that only it may use', async () => {
  const admin = await api.withRole('admin');
  const member = await api.member({ name: '小雨', surname: '王' });
  const page = await openConsole(browser, `${api.url}/console/#/groups`, admin.email, { locale: 'zh-CN' });
  await act(page, '创建分组', { name: '宣传部' });
  await press(page, '添加成员');
  await page.getByLabel('搜索').fill('xiaoyu');
  await page.getByRole('radio', { name: '王小雨' }).check();
  await page.getByLabel('任期至').fill('2099-06-30');
  await agree(page);
  await page.getByRole('link', { name: '王小雨' }).waitFor();
  await lookTwice(page, 'group');
  const [group] = (await admin.get('/groups')).data;
  expect((await admin.get(`/groups/${group.id}/members`)).data).toMatchObject([
    { userId: member.id, expiresAt: '2099-06-30T22:59:59.999Z' },
  ]);
  await act(page, '移出');
  await page.getByText('此分组还没有成员。').waitFor();

  await goTo(page, 'OAuth2 客户端');
  await press(page, '注册客户端');
  await page.getByLabel('单页应用').check();
  await page.getByLabel('名称').fill('素材库');
  await page.getByLabel('回调地址').fill('https://media.example.org/back');
  await lookTwice(page, 'client-preset');
  await page.getByText('更多设置').click();
  await page.getByLabel('宣传部').check();
  await page.getByLabel('要求已验证的邮箱').check();
  await agree(page);
  await page.getByText('签发方地址').waitFor();
  const [client] = (await admin.get('/oauth-clients')).data;
  expect(client).toMatchObject({
    public: true,
    allowedGroups: ['宣传部'],
    requireEmail: true,
    requirePkce: true,
  });
  expect(await page.locator('pre').allInnerTexts()).toEqual([api.url, client.id]);
  await press(page, '我已保存');
  await act(page, '编辑', { name: '图库' });
  expect((await admin.get('/oauth-clients')).data).toEqual([
    { ...client, name: '图库', updatedAt: expect.any(String) },
  ]);
});

test('the server preset offers only scopes that work, and what it shows gets a token', async () => {
  const admin = await api.withRole('admin');
  const page = await openConsole(browser, `${api.url}/console/#/clients`, admin.email);
  await press(page, 'Register a client');
  await page.getByRole('radio', { name: 'Server', exact: true }).check();
  await page.getByLabel('Name', { exact: true }).fill('Nightly sync');
  const scopes = await page.locator('[name=scopes]').all();
  expect(await Promise.all(scopes.map((box) => box.inputValue()))).toEqual(['cards:read', 'members:read']);
  await scopes[1]!.check();
  await agree(page);
  await page.getByText('Client secret').waitFor();
  await lookTwice(page, 'client-secret');
  const [issuer, id, secret] = await page.locator('pre').allInnerTexts();
  const reply = await fetch(`${issuer}/oauth/token`, {
    method: 'POST',
    headers: { authorization: `Basic ${btoa(`${id}:${secret}`)}` },
    body: new URLSearchParams({ grant_type: 'client_credentials', scope: 'members:read' }),
  });
  const { access_token: token } = (await reply.json()) as { access_token: string };
  expect((await api.client().withToken(token).get('/members')).status).toBe(200);
});

test('an admin adds a webhook, tests it, replaces its secret after signing in again, and sends again', async () => {
  const admin = await api.withRole('admin');
  const page = await openConsole(browser, `${api.url}/console/#/webhooks`, admin.email);
  const saveSecret = async () => {
    const secret = await page.locator('pre').innerText();
    await press(page, 'I have saved it');
    return new Webhook(secret);
  };
  await act(page, 'Add a webhook', { url: `${origin()}/hook` });
  const first = await saveSecret();
  await lookTwice(page, 'webhooks');
  await page.getByRole('link', { name: origin() }).click();
  await press(page, 'Send a test');
  await page.getByRole('cell', { name: 'Delivered' }).waitFor();
  expect(first.verify(received[0]!.body, received[0]!.headers)).toMatchObject({ type: 'webhook.test' });
  await lookTwice(page, 'webhook');

  await api.sql("UPDATE sessions SET created_at = created_at - interval '1 hour' WHERE user_id = $1", [
    admin.id,
  ]);
  await press(page, 'Replace secret');
  await agree(page);
  await press(page, 'Sign in again');
  await enterPassword(page, admin.email);
  const second = await saveSecret();
  await press(page, 'Send again');
  await eventually(() => received.length === 2, 'the second delivery');
  expect(second.verify(received[1]!.body, received[1]!.headers)).toMatchObject({ type: 'webhook.test' });
});
