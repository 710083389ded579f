import { Injectable } from '@nestjs/common';
import { type Renewal, RenewalsService } from '../../memberships/renewals.service';
import { TierBook } from '../../memberships/tiers/tier-book';
import { DEFAULT_TIER } from '../../memberships/tiers/tier.entity';
import type { Caller } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { DAY } from '../../platform/time';
import { User } from '../../users/user.entity';
import {
  type ByDecision,
  type RequestHandler,
  RequestTypes,
  type Terms,
  type Verdict,
  type Waiting,
} from '../request-types';
import { Approval, NewRequest } from '../request.dto';

/** Asking to join, or to renew. */
@Injectable()
export class UpgradeHandler implements RequestHandler {
  readonly type = 'upgrade';
  readonly lifetime = 90 * DAY;
  readonly decision: ByDecision = { approve: (...approval) => this.approve(...approval), reject: rejected };

  constructor(
    private readonly renewals: RenewalsService,
    types: RequestTypes,
  ) {
    types.register(this);
  }

  /** Text that names no tier stays as it is: only staff can make it one. */
  async terms({ email }: User, { tier = DEFAULT_TIER, note }: NewRequest, tx: Transaction): Promise<Terms> {
    return { email, tier: (await TierBook.open(tx)).find(tier)?.code ?? tier, note };
  }

  private async approve(
    tx: Transaction,
    staff: Caller,
    waiting: readonly Waiting[],
    approval: Approval,
  ): Promise<Verdict[]> {
    const renewals = renewalsFor(waiting, approval);
    const letters = await this.renewals.renew(tx, staff, 'request', renewals, approval.expiresAt);
    const book = await TierBook.open(tx);
    return renewals.map(({ tier }, index) => ({
      code: 'upgrade-approved',
      letter: letters[index]!,
      outcome: { status: 'approved', tier: book.imagine(tier).code },
    }));
  }
}

export function renewalsFor(waiting: readonly Waiting[], { tier }: Approval): Renewal[] {
  return waiting.map(({ user, request }) => ({
    id: request.id,
    user,
    tier: tier ?? request.tier ?? DEFAULT_TIER,
    requestId: request.id,
  }));
}

function rejected(reason: string | null): Verdict {
  return {
    code: 'upgrade-rejected',
    outcome: { status: 'rejected', reason },
    letter: {
      subject: { en: 'Your {org} membership request', zh: '你的 {orgZh} 入会申请结果' },
      paragraphs: [
        reason
          ? { en: 'Your membership request was not approved: {reason}', zh: '你的入会申请未获批准：{reason}' }
          : { en: 'Your membership request was not approved.', zh: '你的入会申请未获批准。' },
      ],
      params: { reason: reason ?? '' },
    },
  };
}
