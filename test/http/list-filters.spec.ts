import { apiKeyOf } from '../support/credential-steps';
import { relyingParty } from '../support/relying-party';
import { linkWechat } from '../support/sign-in-steps';
import { PASSWORD, useServer } from '../support/test-server';

const api = useServer();

let member, other, admin;
beforeAll(async () => {
  [member, other, admin] = [await api.member(), await api.member(), await api.admin()];
  for (const name of ['门禁 Scanner', '100% uptime']) await apiKeyOf(member, ['profile:read'], { name });
  await apiKeyOf(other, ['profile:read'], { name: '门禁 Scanner' });
  for (const name of ['Chess Society', 'Tea Club'])
    await (await relyingParty(api, { name })).tokensFor(member.email, { scope: 'openid' });
  await linkWechat(api, member, { openid: 'o-filters' });
  const miniApp = api.client().with({ 'x-user-agent': 'UCLCSSA-WeChat-App ("ios"; rv:"1.2.0")' });
  for (const { email } of [member, other])
    await miniApp.post('/auth/login', { login: email, password: PASSWORD });
});

const found = async (client, path, field) =>
  (await client.get(encodeURI(path))).data.map((item) => item[field]);

it.each([
  ['/api-keys?name=门禁 Scanner', 'name', ['门禁 Scanner']],
  ['/api-keys?name=门禁', 'name', []],
  ['/api-keys?q=禁 sCAN', 'name', ['门禁 Scanner']],
  ['/api-keys?search=%', 'name', ['100% uptime']],
  ['/users/me/sessions?platform=ios&filter[version]=1.2.0', 'version', ['1.2.0']],
  ['/users/me/sessions?q=IOS', 'platform', ['ios']],
  ['/users/me/identities?provider=wechat', 'provider', ['wechat']],
  ['/users/me/identities?provider=facebook', 'provider', []],
  ['/users/me/grants?client_name=Tea Club', 'clientName', ['Tea Club']],
  ['/users/me/grants?q=chess', 'clientName', ['Chess Society']],
])("%s narrows the member's own list", async (path, field, values) => {
  expect(await found(member, path, field)).toEqual(values);
});

it("narrows an admin's lists", async () => {
  expect(await found(admin, '/oauth-clients?q=tea', 'name')).toEqual(['Tea Club']);
  expect(await found(admin, '/oauth-clients?q=swagger', 'name')).toEqual([]);
  expect(await found(admin, `/accounts/${member.id}/sessions?platform=ios`, 'platform')).toEqual(['ios']);
});
