import { DateTime } from 'luxon';
import { quickAccount } from './quick-account';
import type { TestServer } from './test-server';

export const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();

export const monthsAfter = (time: string, months: number) =>
  DateTime.fromISO(time, { zone: 'Europe/London' }).plus({ months }).toJSDate().toISOString();

export const membershipOf = async (member) => (await member.get('/users/me')).data.membership;

/** Signed in, with a membership that staff have set. Null is no end. */
export async function paidMember(
  api: TestServer,
  staff,
  expiresAt: string | null,
  { tier = 'annual', ...fields }: any = {},
) {
  const member = await quickAccount(api, 'member', fields);
  const { data, text } = await staff.patch(`/accounts/${member.id}`, { membership: { tier, expiresAt } });
  if (!data) throw new Error(`Could not set the membership: ${text}`);
  return member;
}

/** The request's id. */
export async function askToJoin(member, terms = {}): Promise<string> {
  const { data, text } = await member.post('/requests', { type: 'upgrade', ...terms });
  if (!data) throw new Error(`Could not ask: ${text}`);
  return data.id;
}

export const noticesOf = async (member, code: string) =>
  (await member.get('/users/me/notifications')).data.filter((notice) => notice.code === code);
