import { randomBytes } from 'node:crypto';
import { type Call, json, type Reply } from '../stand-in';
import { checkCaller, type Fields, refuse, refuseAddress, type StandInApp } from './wire';

const SCENE = /^[\w!#$&'()*+,/:;=?@.~-]{1,32}$/;

/** The part of WeChat that a mini-program's server calls with an access token. */
export class ServerApi {
  /** Set to the address that WeChat sees, to act as if the allow list lacked it. */
  unlistedAddress?: string;
  private token = newToken();

  constructor(private readonly app: StandInApp) {}

  /** As when another server forces a refresh. */
  replaceToken(): void {
    this.token = newToken();
  }

  stableToken(call: Call): Reply | Promise<Reply> {
    return withJson(call, (fields) => {
      const objection = checkCaller(this.app, fields, 'client_credential');
      if (objection) return objection;
      if (this.unlistedAddress) return refuseAddress(this.unlistedAddress);
      if (fields.force_refresh === true) this.replaceToken();
      return json({ access_token: this.token, expires_in: 7200 });
    });
  }

  withToken(call: Call, answer: (fields: Fields) => Reply | Promise<Reply>): Reply | Promise<Reply> {
    return call.query.get('access_token') === this.token ? withJson(call, answer) : refuse(40001);
  }

  /** A QR code of the scene stands in for WeChat's round code. */
  miniProgramCode(call: Call): Reply | Promise<Reply> {
    return this.withToken(call, async ({ scene, page = '' }) => {
      if (typeof scene !== 'string' || !SCENE.test(scene)) return refuse(40169);
      if (typeof page !== 'string' || /^\/|\?/.test(page)) return refuse(41030);
      const { toBuffer } = await import('qrcode');
      return { headers: { 'content-type': 'image/png' }, body: await toBuffer(scene, { scale: 4 }) };
    });
  }
}

function newToken(): string {
  return randomBytes(102).toString('base64url');
}

function withJson(
  { method, body }: Call,
  answer: (fields: Fields) => Reply | Promise<Reply>,
): Reply | Promise<Reply> {
  if (method !== 'POST') return refuse(43002);
  if (!body) return refuse(44002);
  let fields: Fields;
  try {
    fields = { ...(JSON.parse(body) as Fields) };
  } catch {
    return refuse(47001);
  }
  return answer(fields);
}
