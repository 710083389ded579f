import { randomBytes } from 'node:crypto';
import { MINUTE } from '../../platform/time';
import { brokenLink, prompt } from '../prompt';
import { type Call, Codes, type Reply } from '../stand-in';
import { personNamed } from './sandbox-codes';
import { checkCaller, newApp, plain, refuse, type StandInApp } from './wire';

const PARAMETERS = 'appid,redirect_uri,response_type,scope,state';

/** Whoever gives this name is a dummy from WeChat's preview mode. */
export const SNAPSHOT_USER = 'snapshot';

interface Consent {
  readonly appId: string;
  readonly scope: string;
  readonly name: string;
}

/** WeChat's sign-in for websites. A person has one openid in each app, and one unionid in all of them. */
export class WebSignIn {
  readonly website = newApp('wx0000website0000');
  readonly serviceAccount = newApp('wx0000service0000');
  private readonly codes = new Codes<Consent>(5 * MINUTE);
  private readonly tokens = new Map<string, Consent>();

  /** A refusal comes back with `state` alone. */
  ask(call: Call, { appId }: StandInApp, scope: string): Reply {
    const { query } = call;
    const isWellFormed =
      [...query.keys()].join() === PARAMETERS &&
      query.get('appid') === appId &&
      query.get('response_type') === 'code' &&
      query.get('scope') === scope &&
      /^[a-z\d]{0,128}$/i.test(query.get('state') ?? '');
    if (!isWellFormed) return brokenLink('WeChat');
    return prompt('WeChat', call, (name) => this.codes.issue({ appId, scope, name }));
  }

  accessToken({ method, query }: Call): Reply {
    const fields = method === 'GET' ? Object.fromEntries(query) : {};
    const app = [this.website, this.serviceAccount].find(({ appId }) => appId === fields.appid);
    const objection = checkCaller(app, fields, 'authorization_code');
    if (objection) return objection;
    if (!fields.code) return refuse(41008);
    const consent = this.codes.spend(fields.code);
    if (consent === 'spent') return refuse(40163);
    if (typeof consent === 'string' || consent.appId !== fields.appid) return refuse(40029);

    const token = randomBytes(48).toString('base64url');
    this.tokens.set(token, consent);
    return plain({
      access_token: token,
      expires_in: 7200,
      refresh_token: randomBytes(48).toString('base64url'),
      scope: consent.scope,
      ...personNamed(consent.name, consent.appId),
      ...(consent.name === SNAPSHOT_USER && { is_snapshotuser: 1 }),
    });
  }

  profile({ query }: Call): Reply {
    const consent = this.tokens.get(query.get('access_token') ?? '');
    if (!consent) return refuse(40001);
    const person = personNamed(consent.name, consent.appId);
    if (query.get('openid') !== person.openid) return refuse(40003);
    return plain({ ...person, nickname: consent.name, sex: 0, headimgurl: '', privilege: [] });
  }
}
