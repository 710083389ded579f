import type { SmtpInbox } from './smtp-inbox';
import type { TestServer } from './test-server';

export const CODE_MAIL = /sign-in code|登录验证码/;

/** Asks for a code and reads it. `use` signs in with it, by default from a new client. */
export async function mailedCode(api: TestServer, inbox: SmtpInbox, email: string) {
  const { data, text } = await api.client().post('/auth/mail-codes', { email });
  if (!data) throw new Error(`Could not ask for a code: ${text}`);
  const { code } = await inbox.next(email, CODE_MAIL);
  const use = (fields = {}, client = api.client()) =>
    client.post(`/auth/mail-codes/${data.id}/sign-in`, { code, ...fields });
  return { id: data.id, code: code!, wrong: code === '000000' ? '111111' : '000000', use };
}

/** From the first page of a sign-in, through both of the code's forms. */
export async function signInByMailedCode(browser, inbox: SmtpInbox, email: string) {
  await browser.follow('Mail me a code');
  await browser.submit('/mail-code', { email });
  await browser.submit('/mail-code/sign-in', { code: (await inbox.next(email, CODE_MAIL)).code });
  return browser;
}
