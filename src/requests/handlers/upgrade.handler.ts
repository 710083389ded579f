import { Injectable } from '@nestjs/common';
import { DAY, fromNow, LONDON } from '../../platform/time';
import { DEFAULT_TIER, type User } from '../../users/user.entity';
import { UsersService } from '../../users/users.service';
import {
  type ByDecision,
  type OpenRequest,
  type RequestHandler,
  RequestTypes,
  type Terms,
  type Verdict,
} from '../request-types';
import type { Approval, NewRequest } from '../request.dto';

@Injectable()
export class UpgradeHandler implements RequestHandler {
  readonly type = 'upgrade';
  readonly lifetime = 90 * DAY;
  readonly decision: ByDecision = {
    approve: (open, approval) => this.approve(open, approval),
    reject: (_open, reason) => rejected(reason),
  };

  constructor(
    private readonly users: UsersService,
    types: RequestTypes,
  ) {
    types.register(this);
  }

  terms({ email }: User, { tier = DEFAULT_TIER, note }: NewRequest): Terms {
    return { email, tier, note };
  }

  private async approve({ tx, actor, user, request }: OpenRequest, approval: Approval): Promise<Verdict> {
    const { tier = request.tier ?? DEFAULT_TIER, expiresAt = fromNow(365 * DAY) } = approval;
    await this.users.update(tx, actor, user, { membershipTier: tier, membershipExpiresAt: expiresAt });
    return {
      code: 'upgrade-approved',
      letter: {
        subject: { en: 'Your UCLCSSA membership is approved', zh: '你的 UCLCSSA 会员申请已通过' },
        paragraphs: [
          {
            en: 'Your {tier} membership is approved, until {date}.',
            zh: '你的 {tier} 会员已生效，有效期至 {date}。',
          },
        ],
        params: { tier, date: expiresAt.toLocaleDateString('sv', { timeZone: LONDON }) },
      },
    };
  }
}

function rejected(reason: string | null): Verdict {
  return {
    code: 'upgrade-rejected',
    letter: {
      subject: { en: 'Your UCLCSSA membership request', zh: '你的 UCLCSSA 会员申请结果' },
      paragraphs: [
        reason
          ? { en: 'Your membership request was not approved: {reason}', zh: '你的会员申请未获批准：{reason}' }
          : { en: 'Your membership request was not approved.', zh: '你的会员申请未获批准。' },
      ],
      params: { reason: reason ?? '' },
    },
  };
}
