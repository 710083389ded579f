import { Injectable } from '@nestjs/common';
import type { Account, AccountClaims } from 'oidc-provider';
import { SECOND } from '../../platform/time';
import { fullName, hasCurrentMembership, isUclVerified, type User } from '../../users/user.entity';
import { UserViews } from '../../users/user.view';
import { UsersService } from '../../users/users.service';

/** The claims that each scope reveals. The library leaves out all others. */
export const CLAIMS = {
  openid: ['sub'],
  profile: ['name', 'given_name', 'family_name', 'preferred_username', 'picture', 'locale', 'updated_at'],
  email: ['email', 'email_verified'],
  membership: ['membership'],
};

/** Members, as the provider sees them. */
@Injectable()
export class Accounts {
  constructor(
    private readonly users: UsersService,
    private readonly views: UserViews,
  ) {}

  /** Nobody, if the account is suspended, or if the sign-in at `signedInAt` (in seconds) came before its time `since`. */
  async find(
    id: string,
    signedInAt = Infinity,
    since: 'passwordChangedAt' | 'signInsVoidedAt' = 'passwordChangedAt',
  ): Promise<Account | undefined> {
    const user = await this.users.find(id);
    if (user?.status !== 'active' || signedInAt < Math.floor(Number(user[since]) / SECOND)) return undefined;
    return { accountId: id, claims: () => this.claimsOf(user) };
  }

  private claimsOf(user: User): AccountClaims {
    const claims = {
      name: fullName(user),
      given_name: user.name,
      family_name: user.surname,
      preferred_username: user.username,
      picture: this.views.avatarUrl(user),
      locale: user.locale,
      updated_at: Math.floor(user.updatedAt.getTime() / SECOND),
      email: user.email,
      email_verified: user.email && user.emailVerified,
      membership: {
        active: hasCurrentMembership(user),
        tier: user.membershipTier,
        expiresAt: user.membershipExpiresAt?.toISOString() ?? null,
        uclVerified: isUclVerified(user),
      },
    };
    // OpenID leaves a blank claim out.
    return {
      sub: user.id,
      ...Object.fromEntries(Object.entries(claims).filter(([, value]) => value !== null)),
    };
  }
}
