import type { Caller, Credential } from '../platform/access/actor';
import type { User } from './user.entity';

/** A credential with its account, which the check of the token has just read. */
export interface MemberCredential extends Credential {
  readonly user: User;
}

export type Member = MemberCredential & Caller;
