import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { DataSource } from 'typeorm';
import type { Actor } from '../../platform/access/actor';
import { Failure, type Fault } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { qrImage } from '../../platform/qr-image';
import { SECOND } from '../../platform/time';
import { fullName, hasCurrentMembership, isUclVerified, type User } from '../../users/user.entity';
import { UserViews } from '../../users/user.view';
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

  async issue(user: User): Promise<CardView> {
    if (!holdsCard(user)) throw new Failure(noCard);
    const exp = Math.floor(Date.now() / SECOND) + LIFETIME_SECONDS;
    const code = this.jwt.sign({ sub: user.id, exp });
    return { code, image: await qrImage(code), expiresAt: new Date(exp * SECOND).toISOString() };
  }

  /** The code says only who. Whether they hold a card is asked of the account, now. */
  async check(checker: Actor, clientId: string | undefined, code: string): Promise<CardCheckView> {
    const claims = await this.jwt.verifyAsync<{ sub: string }>(code).catch(() => null);
    const user = claims && (await this.users.find(claims.sub));
    if (!user || !holdsCard(user)) return { valid: false, name: null, avatar: null, tier: null };
    await this.events.audit(this.database.manager, checker, 'card.checked', user.id, { clientId });
    return {
      valid: true,
      name: fullName(user),
      avatar: this.views.avatarUrl(user),
      tier: hasCurrentMembership(user) ? user.membershipTier : null,
    };
  }
}
