import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { confirmedAddress, Notifications } from '../notifications/notifications';
import type { Caller } from '../platform/access/actor';
import { Failure } from '../platform/errors/failure';
import { DAY } from '../platform/time';
import { requireAuthorityOver } from '../users/authority';
import { ClosingService } from './closing.service';
import { wrongKindOfRequest } from './request-faults';
import { type ByDecision, type OpenRequest, RequestTypes, type Verdict } from './request-types';
import type { Approval, Rejection } from './request.dto';
import type { AccountRequest } from './request.entity';
import { type RequestView, viewWrittenRequest } from './request.view';

/** Finishes requests by a decision of staff, and tells the member. */
@Injectable()
export class DecisionsService {
  constructor(
    private readonly database: DataSource,
    private readonly types: RequestTypes,
    private readonly closing: ClosingService,
    private readonly notifications: Notifications,
  ) {}

  approve(caller: Caller, id: string, approval: Approval): Promise<RequestView> {
    const outcome = { status: 'approved', ...(approval.tier && { tier: approval.tier }) } as const;
    return this.decide(caller, id, outcome, (decision, open) => decision.approve(open, approval));
  }

  reject(caller: Caller, id: string, rejection: Rejection): Promise<RequestView> {
    const reason = rejection.reason?.trim() ? rejection.reason : null;
    return this.decide(caller, id, { status: 'rejected', reason }, (decision, open) =>
      decision.reject(open, reason),
    );
  }

  private async decide(
    caller: Caller,
    id: string,
    outcome: Partial<AccountRequest>,
    judge: (decision: ByDecision, open: OpenRequest) => Verdict | Promise<Verdict>,
  ): Promise<RequestView> {
    const found = await this.closing.find(id);
    const { decision } = this.types.get(found.type);
    if (!decision) throw new Failure(wrongKindOfRequest);
    return this.database.transaction(async (tx) => {
      const open = await this.closing.lock(tx, caller, found);
      requireAuthorityOver(caller, open.user);
      const { code, letter } = await judge(decision, open);
      await this.closing.close(open, {
        ...outcome,
        deliveryState: confirmedAddress(open.user) ? 'queued' : 'none',
      });
      await this.notifications.tell(tx, [
        { user: open.user, code, letter, urgentFor: 7 * DAY, reference: id },
      ]);
      return viewWrittenRequest(caller, open.request);
    });
  }
}
