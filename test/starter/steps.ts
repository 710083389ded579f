import { newUclAddress } from '../support/campus-steps';
import { unique } from '../support/resources';
import { wechatMember } from '../support/sign-in-steps';
import type { TestServer } from '../support/test-server';

export const urlOf = (page: string, query = '') => `/pages/${page}/index${query}`;

export const HOME = urlOf('home');

/** An account that has only WeChat. Pass its `person` to `launch`. */
export async function wechatUser(api: TestServer, columns: Record<string, unknown> = {}) {
  const person = { openid: unique('o') };
  const user = Object.assign(await wechatMember(api, person), { person });
  const changes = Object.keys(columns).map((column, index) => `${column} = $${index + 2}`);
  if (changes.length > 0)
    await api.sql(`UPDATE users SET ${changes} WHERE id = $1`, [user.id, ...Object.values(columns)]);
  return user;
}

export const verified = () => ({
  ucl_email: newUclAddress(),
  ucl_verified_at: new Date(),
  ucl_expires_at: '2099-01-01',
});
