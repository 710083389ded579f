import { Injectable } from '@nestjs/common';
import { GroupMembersService } from '../../groups/group-members.service';
import type { Transaction } from '../../platform/database/transaction';
import { SECOND } from '../../platform/time';
import { asShown } from '../../users/screening';
import { fullName, hasCurrentMembership, isUclVerified, User } from '../../users/user.entity';
import { UserViews } from '../../users/user.view';

/** The claims that each scope reveals. */
export const CLAIMS: Readonly<Record<string, string[]>> = {
  openid: ['sub', 'former_subs', 'acr', 'amr'],
  profile: ['name', 'given_name', 'family_name', 'preferred_username', 'picture', 'locale', 'updated_at'],
  email: ['email', 'email_verified'],
  membership: ['membership'],
  groups: ['groups'],
};

export type Claims = { sub: string } & Record<string, unknown>;

export function scopeOfClaim(claim: string): string | undefined {
  return Object.keys(CLAIMS).find((scope) => CLAIMS[scope]!.includes(claim));
}

export function claimsWithin(claims: Claims, scopes: readonly string[]): Claims {
  const shown = scopes.flatMap((scope) => CLAIMS[scope] ?? []);
  return {
    sub: claims.sub,
    ...Object.fromEntries(Object.entries(claims).filter(([claim]) => shown.includes(claim))),
  };
}

/** For a client that has `allowedGroups`, and claims with `groups` among them. */
export function admits(allowedGroups: readonly string[], { groups }: Claims): boolean {
  return (groups as string[]).some((name) => allowedGroups.includes(name));
}

/** What partners are told of a member: in tokens, from userinfo, by webhook and under `/members`. */
@Injectable()
export class MemberClaims {
  constructor(
    private readonly views: UserViews,
    private readonly groups: GroupMembersService,
  ) {}

  /** Groups cost a query, so they are left out unless they are wanted. */
  async of(user: User, withGroups: boolean): Promise<Claims> {
    return this.build(user, withGroups ? await this.groups.namesOf(user) : null);
  }

  async ofAll(tx: Transaction, users: readonly User[]): Promise<Map<string, Claims>> {
    const groupsOf = await this.groups.namesOfAll(tx, users);
    return new Map(users.map((user) => [user.id, this.build(user, groupsOf(user))]));
  }

  /** Whether a client with these `allowedGroups` is open to the member. */
  async isAdmitted(user: User, allowedGroups: readonly string[]): Promise<boolean> {
    return (
      allowedGroups.length === 0 ||
      admits(allowedGroups, { sub: user.id, groups: await this.groups.namesOf(user) })
    );
  }

  private build(user: User, groups: string[] | null): Claims {
    const claims = {
      former_subs: user.formerIds.length > 0 ? user.formerIds : null,
      name: fullName(user),
      given_name: user.name,
      family_name: user.surname,
      preferred_username: user.username,
      picture: this.views.avatarUrl(asShown(user)),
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
      groups,
    };
    // OpenID leaves a blank claim out.
    return {
      sub: user.id,
      ...Object.fromEntries(Object.entries(claims).filter(([, value]) => value !== null)),
    };
  }
}
