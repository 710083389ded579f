import type { Caller, Credential } from '../platform/access/actor';
import type { User } from './user.entity';

/** A credential with its account, which the check of the token has just read. */
export interface MemberCredential extends Credential {
  readonly user: User;
}

/** What an API key or an OAuth2 token proves. */
export function scopedCredential(user: User, consumer: string, scopes: readonly string[]): MemberCredential {
  return {
    consumer,
    userId: user.id,
    role: user.role,
    scopes,
    sessionId: null,
    signedInAt: null,
    impersonatorId: null,
    user,
  };
}

export type Member = MemberCredential & Caller;
