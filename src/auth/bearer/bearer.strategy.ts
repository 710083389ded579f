import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import type { FastifyRequest } from 'fastify';
import { Strategy } from 'passport-custom';
import { invalidToken, suspended, unauthenticated } from '../../http/access-faults';
import type { Machine } from '../../platform/access/actor';
import { Settings } from '../../platform/config/settings';
import { Failure } from '../../platform/errors/failure';
import type { Member, MemberCredential } from '../../users/member';
import { owesSecondFactor } from '../../users/notices';
import { API_KEY_PREFIX, ApiKeyLookup } from '../api-keys/api-key-lookup';
import { SessionLookup } from '../sessions/session-lookup';

const BEARER = /^(?:bearer|token|jwt|session) +(\S+)$/i;
const BASIC = /^basic +(\S+)$/i;

export function tokenOf(authorization = ''): string | undefined {
  const bearer = BEARER.exec(authorization)?.[1];
  if (bearer) return bearer;
  const [username] = Buffer.from(BASIC.exec(authorization)?.[1] ?? '', 'base64')
    .toString()
    .split(':');
  return username?.startsWith(API_KEY_PREFIX) ? username : undefined;
}

/** Where the OAuth2 provider plugs its tokens in, since this module cannot import it. */
@Injectable()
export class AccessTokens {
  find: (token: string) => Promise<MemberCredential | Machine | null> = () => Promise.resolve(null);
}

/** One gate for sessions, API keys and OAuth2 access tokens. */
@Injectable()
export class BearerStrategy extends PassportStrategy(Strategy, 'bearer') {
  constructor(
    private readonly settings: Settings,
    private readonly sessions: SessionLookup,
    private readonly apiKeys: ApiKeyLookup,
    private readonly accessTokens: AccessTokens,
  ) {
    super();
  }

  async validate({ headers, exchange }: FastifyRequest): Promise<Member | Machine> {
    const token = tokenOf(headers.authorization);
    if (!token) throw new Failure(unauthenticated);
    const kind = token.startsWith(API_KEY_PREFIX)
      ? this.apiKeys
      : token.includes('.')
        ? this.sessions
        : this.accessTokens;
    const credential = await kind.find(token);
    if (!credential) throw new Failure(invalidToken);
    if (!('user' in credential)) return credential;
    if (credential.user.status === 'suspended') throw new Failure(suspended);

    const member = Object.assign(credential, { visitor: exchange.visitor });
    // They can still sign in, as a member, which is how they come to set it up.
    return owesSecondFactor(credential.user, this.settings) && !credential.isMultiFactor
      ? { ...member, role: 'member', withheldRole: credential.role }
      : member;
  }
}
