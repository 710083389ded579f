import { type Call, type Caller, get, naming, post } from '../harness/call.js';
import { PASSWORD } from './members.js';

export interface Client {
  readonly id: string;
  readonly secret: string;
}

export function readAccount(caller: Caller): Call {
  return get('/users/me', caller);
}

export function passwordSignIn({ userId }: Caller): Call {
  const login = { login: `${userId}@example.org`, password: PASSWORD };
  return post('/auth/login', login, [naming(userId), '"token":"']);
}

/** The stand-in takes a code for its openid. */
export function wechatSignIn({ userId }: Caller): Call {
  return post('/auth/wechat', { code: userId }, [naming(userId), '"token":"']);
}

export function tokenRequest(client: Client, form: Record<string, string> & { scope: string }): Call {
  return clientRequest(client, '/oauth/token', form, ['"access_token":"', `"scope":"${form.scope}"`]);
}

export function clientRequest(
  { id, secret }: Client,
  path: string,
  form: Record<string, string>,
  expected: string[],
): Call {
  const call = post(path, {}, expected);
  const headers = {
    ...call.headers,
    authorization: `Basic ${btoa(`${id}:${secret}`)}`,
    'content-type': 'application/x-www-form-urlencoded',
  };
  return { ...call, headers, body: new URLSearchParams(form).toString() };
}
