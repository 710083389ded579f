import { consoleToken } from '../support/console-steps';
import { PlainBrowser } from '../support/plain-browser';
import { relyingParty } from '../support/relying-party';
import { inParallel, setStatus, tally, verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();
const trade = (accessToken: string) => api.client().post('/auth/console', { accessToken });

it('trades the console’s token for a session that can do what no OAuth2 token may', async () => {
  const member = await api.member();
  const token = await consoleToken(api, member.email);
  const key = { name: 'Script', scopes: ['profile:read'] };
  expect(verdict(await api.client().withToken(token).post('/api-keys', key))).toBe('403 forbidden');

  const { data } = await trade(token);
  expect(data.user.id).toBe(member.id);
  expect(verdict(await api.client().withToken(data.token).post('/api-keys', key))).toBe('201');
});

it('trades a token once, even in parallel', async () => {
  const token = await consoleToken(api, (await api.member()).email);
  expect(tally(await inParallel(5, () => trade(token)))).toEqual({ 200: 1, '401 invalid-token': 4 });
});

it('dates the session from the browser’s sign-in, so that a second trade is no more recent', async () => {
  const [member, browser] = [await api.member(), new PlainBrowser([api.url])];
  await trade(await consoleToken(api, member.email, browser));
  await trade(await consoleToken(api, member.email, browser));
  const rows = await api.sql("SELECT created_at FROM sessions WHERE user_id = $1 AND method = 'console'", [
    member.id,
  ]);
  expect(rows).toEqual([rows[0], rows[0]]);
});

it('refuses another client’s token, and a session’s', async () => {
  const member = await api.member();
  const { access_token: token } = await (await relyingParty(api)).tokensFor(member.email);
  for (const other of [token, member.token.slice(0, 200)])
    expect(verdict(await trade(other))).toBe('401 invalid-token');
});

it('opens no session for a member who was suspended meanwhile', async () => {
  const member = await api.member();
  const token = await consoleToken(api, member.email);
  await setStatus(api, member, 'suspended');
  expect(verdict(await trade(token))).toBe('403 suspended');
});

it('does not let a browser whose session was ended get another without signing in', async () => {
  const [member, browser] = [await api.member(), new PlainBrowser([api.url])];
  await trade(await consoleToken(api, member.email, browser));
  const { id } = (await member.get('/users/me/sessions')).data.find(({ method }) => method === 'console');
  expect((await member.delete(`/users/me/sessions/${id}`)).status).toBe(204);
  await expect(consoleToken(api, 'nobody@example.org', browser)).rejects.toThrow('/sign-in/');
});
