import { apiKeyOf } from './credential-steps';
import type { RelyingParty } from './relying-party';
import { NEW_PASSWORD, resetMail, useLink } from './request-steps';
import { unique } from './resources';
import { newAddress, tryWechat, wechatMember } from './sign-in-steps';
import type { SmtpInbox } from './smtp-inbox';
import type { TestServer } from './test-server';

export const FORBIDDEN = '403 forbidden';
export const SIGN_IN_AGAIN = '403 reauthentication-required';

/** The data of a reply that the test only builds on. */
export async function must(call) {
  const { status, data, text } = await call;
  if (status >= 300) throw new Error(`A step was refused: ${text}`);
  return data;
}

/** Makes this one session ten days old. */
export async function aged(api: TestServer, session) {
  const sessions = await must(session.get('/users/me/sessions?limit=100'));
  await api.sql("UPDATE sessions SET created_at = now() - interval '10 days' WHERE id = $1", [
    sessions.find(({ current }) => current).id,
  ]);
  return session;
}

export const impersonate = async (admin, { id }) =>
  admin.withToken((await must(admin.post(`/accounts/${id}/sessions`))).token);

/** Everything that acts as `owner` and is not their own recent sign-in, each with the refusal that it earns. */
export async function weakerCredentials(api: TestServer, site: RelyingParty, owner, scopes: string[]) {
  const { access_token } = await site.tokensFor(owner.email, { scope: scopes.join(' ') });
  return {
    'an API key': { client: await apiKeyOf(owner, scopes), refusal: FORBIDDEN },
    'an OAuth2 token': { client: api.client().withToken(access_token), refusal: FORBIDDEN },
    'an impersonation': { client: await impersonate(await api.admin(), owner), refusal: FORBIDDEN },
    'an old session': { client: await aged(api, await api.signIn(owner.email)), refusal: SIGN_IN_AGAIN },
  };
}

export const WEAKER = ['an API key', 'an OAuth2 token', 'an impersonation', 'an old session'];

/** A member who has only WeChat, and can sign in with it again. */
export async function wechatOwner(api: TestServer) {
  const person = { openid: unique('o') };
  return Object.assign(await wechatMember(api, person), {
    person,
    again: async (otp?: string) => {
      const code = api.wechat.issueCode(person);
      return api.client().withToken((await must(api.client().post('/auth/wechat', { code, otp }))).token);
    },
    tryAgain: () => tryWechat(api, person),
  });
}

export async function placeAddress(staff, { id }, email = newAddress()) {
  await must(staff.patch(`/accounts/${id}`, { email }));
  return email;
}

export const resetThrough = async (
  api: TestServer,
  inbox: SmtpInbox,
  email: string,
  password = NEW_PASSWORD,
) => must(useLink(api, await resetMail(api, inbox, email), { password }));

/** The codes in a member's inbox, in alphabetical order. */
export const toldTo = async (member) =>
  (await must(member.get('/users/me/notifications?limit=100'))).map(({ code }) => code).sort();
