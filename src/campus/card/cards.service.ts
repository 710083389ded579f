import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { DataSource } from 'typeorm';
import { TierBook } from '../../memberships/tiers/tier-book';
import { labelOf } from '../../memberships/tiers/tier.entity';
import type { Actor } from '../../platform/access/actor';
import { Failure, type Fault } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { qrImage } from '../../platform/qr-image';
import { SECOND } from '../../platform/time';
import type { Language } from '../../platform/translations/text';
import type { Member } from '../../users/member';
import { asShown } from '../../users/screening';
import { fullName, hasCurrentMembership, isUclVerified, type User } from '../../users/user.entity';
import { UserViews, viewMembership } from '../../users/user.view';
import { UsersService } from '../../users/users.service';
import type { CardCheckView, CardView } from './card.dto';

/** So that a screenshot is useless. */
const LIFETIME_SECONDS = 60;

export const noCard: Fault = {
  kind: 'forbidden',
  code: 'no-card',
  message: {
    en: 'A card needs a current UCL verification or membership.',
    zh: '需要有效的 UCL 验证或会员资格才能使用会员卡。',
  },
};

function holdsCard(user: User): boolean {
  return user.status === 'active' && (isUclVerified(user) || hasCurrentMembership(user));
}

@Injectable()
export class CardsService {
  constructor(
    private readonly database: DataSource,
    private readonly jwt: JwtService,
    private readonly users: UsersService,
    private readonly views: UserViews,
    private readonly events: Events,
  ) {}

  async issue({ user, visitor }: Member): Promise<CardView> {
    if (!holdsCard(user)) throw new Failure(noCard);
    const exp = Math.floor(Date.now() / SECOND) + LIFETIME_SECONDS;
    const code = this.jwt.sign({ sub: user.id, exp });
    return {
      code,
      image: await qrImage(code),
      expiresAt: new Date(exp * SECOND).toISOString(),
      ...(await this.faceOf(user, visitor.language)),
    };
  }

  /** What a card shows of its holder. */
  async faceOf(
    user: User,
    language: Language,
  ): Promise<Pick<CardView, 'name' | 'avatar' | 'membership' | 'tierName'>> {
    const membership = hasCurrentMembership(user) ? viewMembership(user) : null;
    const tier = membership && (await TierBook.open(this.database.manager)).imagine(membership.tier);
    return {
      name: fullName(user),
      avatar: this.views.avatarUrl(user),
      membership,
      tierName: tier && labelOf(tier)[language],
    };
  }

  /** Null unless the code is ours, and fresh. */
  async holderOf(code: string): Promise<User | null> {
    const claims = await this.jwt.verifyAsync<{ sub: string }>(code).catch(() => null);
    return claims && this.users.find(claims.sub);
  }

  /** The code says only who. Whether they hold a card is asked of the account, now. */
  async check(checker: Actor, clientId: string | undefined, code: string): Promise<CardCheckView> {
    const user = await this.holderOf(code);
    if (!user || !holdsCard(user)) return { valid: false, name: null, avatar: null, tier: null };
    await this.events.audit(this.database.manager, checker, 'card.checked', user.id, { clientId });
    return {
      valid: true,
      name: fullName(user),
      avatar: this.views.avatarUrl(clientId ? asShown(user) : user),
      tier: hasCurrentMembership(user) ? user.membershipTier : null,
    };
  }
}
