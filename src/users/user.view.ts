import { Injectable } from '@nestjs/common';
import { ApiSchema } from '@nestjs/swagger';
import { NULLABLE, ViewChoice, ViewFlag, ViewId, ViewOf, ViewText, ViewTime } from '../http/openapi/view';
import { type Role, ROLES } from '../platform/access/permissions';
import { Settings } from '../platform/config/settings';
import { asShown } from './screening';
import { type Membership, type Status, STATUSES, type User } from './user.entity';

@ApiSchema({ name: 'UclVerification' })
class UclView {
  @ViewText() email!: string;
  @ViewTime() verifiedAt!: string;
  @ViewTime() expiresAt!: string;
}

@ApiSchema({ name: 'Membership' })
export class MembershipView {
  @ViewText({ example: 'annual' }) tier!: string;
  @ViewTime({ nullable: true, description: 'Null for a membership that does not lapse.' })
  expiresAt!: string | null;
}

export function viewMembership({ membershipTier, membershipExpiresAt }: Membership): MembershipView | null {
  return membershipTier
    ? { tier: membershipTier, expiresAt: membershipExpiresAt?.toISOString() ?? null }
    : null;
}

@ApiSchema({
  name: 'User',
  description: 'Other members see the id, names, avatar and times. The rest is null for them.',
})
export class UserView {
  @ViewId() id!: string;
  @ViewText(NULLABLE) username!: string | null;
  @ViewText(NULLABLE) email!: string | null;
  @ViewFlag(NULLABLE) emailVerified!: boolean | null;
  @ViewText({ nullable: true, description: 'A new address that awaits confirmation.' })
  pendingEmail!: string | null;
  @ViewFlag(NULLABLE) hasPassword!: boolean | null;
  @ViewFlag(NULLABLE) hasSecondFactor!: boolean | null;
  @ViewText(NULLABLE) name!: string | null;
  @ViewText(NULLABLE) surname!: string | null;
  @ViewText({ nullable: true, description: 'A public URL.' }) avatar!: string | null;
  @ViewText(NULLABLE) facebookId!: string | null;
  @ViewText(NULLABLE) locale!: string | null;
  @ViewChoice(ROLES, NULLABLE) role!: Role | null;
  @ViewChoice(STATUSES, NULLABLE) status!: Status | null;
  @ViewOf(UclView, NULLABLE) ucl!: UclView | null;
  @ViewOf(MembershipView, NULLABLE) membership!: MembershipView | null;
  @ViewTime() createdAt!: string;
  @ViewTime() updatedAt!: string;
}

@ApiSchema({ name: 'Person', description: 'Enough for staff to know who a row is about.' })
export class PersonView {
  @ViewId() id!: string;
  @ViewText(NULLABLE) name!: string | null;
  @ViewText(NULLABLE) surname!: string | null;
  @ViewText(NULLABLE) username!: string | null;
  @ViewText(NULLABLE) avatar!: string | null;
}

@Injectable()
export class UserViews {
  constructor(private readonly settings: Settings) {}

  /** For the member and for staff. */
  detailed(user: User): UserView {
    const { uclEmail, uclVerifiedAt, uclExpiresAt } = user;
    return Object.assign(this.publicPart(user), {
      email: user.email,
      emailVerified: user.emailVerified,
      pendingEmail: user.pendingEmail,
      hasPassword: user.passwordHash !== null,
      hasSecondFactor: user.hasSecondFactor,
      facebookId: user.facebookId,
      locale: user.locale,
      role: user.role,
      status: user.status,
      ucl:
        uclEmail && uclVerifiedAt && uclExpiresAt
          ? {
              email: uclEmail,
              verifiedAt: uclVerifiedAt.toISOString(),
              expiresAt: uclExpiresAt.toISOString(),
            }
          : null,
      membership: viewMembership(user),
    });
  }

  /** The reply to a write. A caller that may not read gets the public part, and the fields that it `sent`. */
  written(user: User, mayRead: boolean, sent: object): UserView {
    const detailed = this.detailed(user);
    if (mayRead) return detailed;
    const echoed = Object.entries(detailed).filter(
      ([field]) => (sent as Record<string, unknown>)[field] !== undefined,
    );
    return { ...this.summary(user), ...Object.fromEntries(echoed) };
  }

  /** For other members. */
  summary(user: User): UserView {
    return this.publicPart(asShown(user));
  }

  private publicPart(user: User): UserView {
    return {
      id: user.id,
      username: user.username,
      email: null,
      emailVerified: null,
      pendingEmail: null,
      hasPassword: null,
      hasSecondFactor: null,
      name: user.name,
      surname: user.surname,
      avatar: this.avatarUrl(user),
      facebookId: null,
      locale: null,
      role: null,
      status: null,
      ucl: null,
      membership: null,
      createdAt: user.createdAt.toISOString(),
      updatedAt: user.updatedAt.toISOString(),
    };
  }

  person(user: User): PersonView {
    const { id, name, surname, username } = user;
    return { id, name, surname, username, avatar: this.avatarUrl(user) };
  }

  avatarUrl({ avatarId }: User): string | null {
    return avatarId && `${this.settings.publicUrl}/avatars/${avatarId}/512.webp`;
  }
}
