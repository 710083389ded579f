import { DataSource } from 'typeorm';
import { apiKeyOf, codeOf } from '../support/credential-steps';
import { quickAccount } from '../support/quick-account';
import { eventually } from '../support/resources';
import { inParallel, verdict } from '../support/sign-in-steps';
import { useServer } from '../support/test-server';

const api = useServer();

it('gives each of many parallel requests its own account', async () => {
  const callers: any[] = [{ client: api.client().withToken('not-a-token'), id: undefined }];
  for (let count = 0; count < 10; count++) {
    const member = await quickAccount(api);
    callers.push({ client: member, id: member.id }, { client: await apiKeyOf(member), id: member.id });
  }
  const crowd = Array(10).fill(callers).flat();
  const replies = await inParallel(crowd.length, (index) => crowd[index].client.get('/users/me'));
  expect(replies.map(({ data }) => data?.id)).toEqual(crowd.map(({ id }) => id));
});

describe('a session that ends while its request waits for the account', () => {
  /** Holds the account as a password reset does, and ends its sessions once the request is waiting. */
  async function overtaken({ id }, send) {
    const { reply } = await api.server.app.get(DataSource).transaction(async (tx) => {
      await tx.query('SELECT FROM users WHERE id = $1 FOR NO KEY UPDATE', [id]);
      const pending = send();
      const waiting =
        "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
      await eventually(async () => (await api.sql(waiting)).length, 'the request to wait');
      await tx.query('DELETE FROM sessions WHERE user_id = $1', [id]);
      return { reply: pending };
    });
    return verdict(await reply);
  }

  it('creates no API key', async () => {
    const member = await quickAccount(api);
    const create = () => member.post('/api-keys', { name: 'Door', scopes: ['profile:read'] });
    expect(await overtaken(member, create)).toBe('401 invalid-token');
  });

  it('turns on no second factor', async () => {
    const member = await quickAccount(api);
    const { secret } = (await member.post('/users/me/second-factor')).data;
    const confirm = () => member.post('/users/me/second-factor/confirm', { code: codeOf(secret) });
    expect(await overtaken(member, confirm)).toBe('401 invalid-token');
  });

  it.each([
    [0, '401 invalid-token'],
    [1, '422 invalid'],
  ])('merges nothing (account %i)', async (index, expected) => {
    const pair = [await quickAccount(api), await quickAccount(api)] as const;
    const merge = () => pair[0].post('/users/me/merge', { token: pair[1].token });
    expect(await overtaken(pair[index]!, merge)).toBe(expected);
  });
});
