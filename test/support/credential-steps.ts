import { TOTP } from 'otpauth';
import type { TestServer } from './test-server';

/** What an authenticator shows, `steps` half-minutes from now. */
export const codeOf = (secret: string, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 });

/** Six digits that no nearby step has. */
export const wrongCodeOf = (secret: string) =>
  ['000000', '111111', '222222'].find(
    (code) => new TOTP({ secret }).validate({ token: code, window: 4 }) === null,
  );

/** Spends the present code, so the first that can sign in is `codeOf(secret, 1)`. */
export async function turnOnSecondFactor(member) {
  const { secret } = (await member.post('/users/me/second-factor')).data;
  const firstCode = codeOf(secret);
  const { data, text } = await member.post('/users/me/second-factor/confirm', { code: firstCode });
  if (!data) throw new Error(`Could not turn the second factor on: ${text}`);
  return { secret, firstCode, recoveryCodes: data.recoveryCodes };
}

/** A client that sends a new API key of this member's. */
export async function apiKeyOf(member, scopes = ['profile:read'], fields = {}) {
  const { data, text } = await member.post('/api-keys', { name: 'Door scanner', scopes, ...fields });
  if (!data) throw new Error(`Could not create a key: ${text}`);
  return Object.assign(member.withToken(data.key), { id: data.id, key: data.key });
}

/** The audit events about an account whose action starts with `prefix`, oldest first. */
export async function auditOf(api: TestServer, { id }, prefix: string) {
  const { data } = await (await api.admin()).get(`/audit-events?subjectId=${id}&limit=100`);
  return data.filter(({ action }) => action.startsWith(prefix)).reverse();
}
