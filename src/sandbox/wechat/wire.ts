import { randomBytes, randomUUID } from 'node:crypto';
import { json, type Reply } from '../stand-in';

const MESSAGES: Readonly<Record<number, string>> = {
  [-1]: 'system error',
  40001: 'invalid credential',
  40002: 'invalid grant_type',
  40003: 'invalid openid',
  40013: 'invalid appid',
  40029: 'invalid code',
  40037: 'invalid template_id',
  40066: 'invalid url',
  40125: 'invalid appsecret',
  40129: 'invalid scene',
  40163: 'code been used',
  40169: 'invalid scene',
  41002: 'appid missing',
  41004: 'appsecret missing',
  41008: 'missing code',
  41030: 'invalid page',
  43002: 'require POST method',
  43101: 'user refuse to accept the msg',
  43108: 'concurrent sends to one user',
  44002: 'empty post data',
  47001: 'data format error',
  47003: 'argument invalid!',
  61010: 'user has not visited lately',
};

export type Fields = Readonly<Record<string, unknown>>;

export interface StandInApp {
  readonly appId: string;
  readonly secret: string;
}

export function newApp(appId: string): StandInApp {
  return { appId, secret: randomBytes(16).toString('hex') };
}

/** WeChat labels most of its JSON as plain text. */
export function plain(body: object): Reply {
  return json(body, 200, 'text/plain');
}

/** An error, under HTTP 200. */
export function refuse(errcode: number, detail = ''): Reply {
  return plain({ errcode, errmsg: `${MESSAGES[errcode] ?? 'error'}${detail}, rid: ${randomUUID()}` });
}

/** The allow list's refusal, which names the caller. */
export function refuseAddress(address: string): Reply {
  const errmsg = `invalid ip ${address} ipv6 ::ffff:${address}, not in whitelist rid: ${randomUUID()}`;
  return plain({ errcode: 40164, errmsg });
}

/** The error for a call that does not prove to come from `app`, or that asks for another grant. */
export function checkCaller(
  app: StandInApp | undefined,
  { appid, secret, grant_type: grant }: Fields,
  expectedGrant: string,
): Reply | undefined {
  if (!app || appid !== app.appId) return refuse(appid ? 40013 : 41002);
  if (secret !== app.secret) return refuse(secret ? 40125 : 41004);
  return grant === expectedGrant ? undefined : refuse(40002);
}
