import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Caller } from '../platform/access/actor';
import { Failure } from '../platform/errors/failure';
import { Mailer } from '../platform/mail/mailer';
import { DAY, fromNow } from '../platform/time';
import { requireAuthorityOver } from '../users/authority';
import { UsersService } from '../users/users.service';
import { ClosingService } from './closing.service';
import { wrongKindOfRequest } from './request-faults';
import { type ByDecision, type OpenRequest, RequestTypes, type Verdict } from './request-types';
import type { Approval, Rejection } from './request.dto';
import type { AccountRequest } from './request.entity';
import { type RequestView, viewRequest } from './request.view';

const VERDICT_SHOWN_FOR = 7 * DAY;

/** Finishes requests by a decision of staff, and tells the member. */
@Injectable()
export class DecisionsService {
  constructor(
    private readonly database: DataSource,
    private readonly types: RequestTypes,
    private readonly closing: ClosingService,
    private readonly users: UsersService,
    private readonly mailer: Mailer,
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
      // In `urgent` as well as by mail, since a WeChat member may have no address.
      const news = {
        code,
        message: letter.paragraphs[0],
        params: letter.params,
        until: fromNow(VERDICT_SHOWN_FOR).getTime(),
      };
      await this.users.update(tx, caller, open.user, { news });
      const { email, locale, emailVerified } = open.user;
      const isQueued =
        email &&
        (await this.mailer.post(tx, { to: email, locale, letter, reference: id, essential: emailVerified }));
      await this.closing.close(open, {
        ...outcome,
        deliveryState: isQueued ? 'queued' : email ? 'suppressed' : 'none',
      });
      return viewRequest(open.request);
    });
  }
}
