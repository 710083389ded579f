import type { Reply } from './client';
import { unique } from './resources';
import type { TestServer } from './test-server';

/** `200`, or `401 invalid-token`: what a client branches on. */
export const verdict = ({ status, error }: Reply) => (error ? `${status} ${error.code}` : `${status}`);

/** How many replies had each verdict. */
export function tally(replies: Reply[]) {
  const counts = {};
  for (const key of replies.map(verdict)) counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}

export const inParallel = <T>(count: number, act: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, index) => act(index)));

export const noticesOf = ({ body }: Reply) => body.urgent?.notifications.map(({ code }) => code) ?? [];

export const newAddress = () => `${unique()}@example.org`;

export const tryPassword = (api: TestServer, login: string, password: string) =>
  api.client().post('/auth/login', { login, password });

export const tryWechat = (api: TestServer, person, client = api.client()) =>
  client.post('/auth/wechat', { code: api.wechat.issueCode(person) });

export const linkWechat = (api: TestServer, member, person) =>
  member.post('/users/me/identities/wechat', { code: api.wechat.issueCode(person) });

/** A member who has only WeChat, signed in. */
export async function wechatMember(api: TestServer, person: object = { openid: unique('o') }) {
  const { data, text } = await tryWechat(api, person);
  if (!data) throw new Error(`Could not sign in: ${text}`);
  return Object.assign(api.client().withToken(data.token), { id: data.user.id });
}

export const ageSignIns = (api: TestServer, { id }, minutes: number) =>
  api.sql('UPDATE sessions SET created_at = created_at - make_interval(mins => $2) WHERE user_id = $1', [
    id,
    minutes,
  ]);

export const setStatus = (api: TestServer, { id }, status: string) =>
  api.sql('UPDATE users SET status = $2 WHERE id = $1', [id, status]);

export const countAccounts = async (api: TestServer) =>
  (await api.sql('SELECT count(*)::int FROM users'))[0].count;

/** Every row of every table, as text. */
export async function dumpDatabase(api: TestServer) {
  const rows: string[] = [];
  for (const { tablename } of await api.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")) {
    for (const { line } of await api.sql(`SELECT t::text AS line FROM "${tablename}" t`)) rows.push(line);
  }
  return rows.join('\n');
}
