import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Skipped, TallyView, viewSkipped } from '../http/lists/many-at-once';
import { PreviewView } from '../memberships/membership.dto';
import { RenewalsService } from '../memberships/renewals.service';
import { confirmedAddress, Notifications } from '../notifications/notifications';
import type { Caller } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { failIfAny, type Fault } from '../platform/errors/failure';
import { DAY } from '../platform/time';
import { adminsOnly, hasAuthorityOver } from '../users/authority';
import { User } from '../users/user.entity';
import { ClosingService, whyClosed } from './closing.service';
import { renewalsFor } from './handlers/upgrade.handler';
import { noSuchRequest, wrongKindOfRequest } from './request-faults';
import { type ByDecision, RequestTypes, type Waiting } from './request-types';
import { Decisions } from './request.dto';
import { AccountRequest } from './request.entity';
import { RequestView, viewWrittenRequest } from './request.view';

const VERDICT_SHOWN_FOR = 7 * DAY;

interface Sorted {
  readonly waiting: Waiting[];
  readonly skipped: Skipped[];
}

/** Finishes requests by a decision of staff, and tells the members. One request is a batch of one. */
@Injectable()
export class DecisionsService {
  constructor(
    private readonly database: DataSource,
    private readonly types: RequestTypes,
    private readonly closing: ClosingService,
    private readonly renewals: RenewalsService,
    private readonly notifications: Notifications,
  ) {}

  async decideOne(staff: Caller, id: string, decision: Omit<Decisions, 'ids'>): Promise<RequestView> {
    const { waiting, skipped } = await this.decide(staff, { ...decision, ids: [id] });
    failIfAny(skipped.map(({ fault }) => fault));
    return viewWrittenRequest(staff, waiting[0]!.request);
  }

  async decideAll(staff: Caller, decisions: Decisions): Promise<TallyView> {
    const { waiting, skipped } = await this.decide(staff, decisions);
    return { done: waiting.length, failed: viewSkipped(skipped, staff.visitor.language) };
  }

  preview(staff: Caller, decisions: Decisions): Promise<PreviewView> {
    return this.database.transaction(async (tx) => {
      const { waiting, skipped } = await this.sort(tx, staff, decisions.ids);
      const renewals = decisions.decision === 'approve' ? renewalsFor(waiting, decisions) : [];
      return this.renewals.preview(tx, staff, renewals, skipped, decisions.expiresAt);
    });
  }

  private decide(staff: Caller, decisions: Decisions): Promise<Sorted> {
    return this.database.transaction(async (tx) => {
      const sorted = await this.sort(tx, staff, decisions.ids);
      for (const type of new Set(sorted.waiting.map(({ request }) => request.type)))
        await this.carryOut(
          tx,
          staff,
          this.types.get(type).decision!,
          sorted.waiting.filter(({ request }) => request.type === type),
          decisions,
        );
      return sorted;
    });
  }

  private async carryOut(
    tx: Transaction,
    staff: Caller,
    handler: ByDecision,
    waiting: Waiting[],
    decisions: Decisions,
  ): Promise<void> {
    const reason = decisions.reason?.trim() ? decisions.reason : null;
    const verdicts =
      decisions.decision === 'approve'
        ? await handler.approve(tx, staff, waiting, decisions)
        : waiting.map(() => handler.reject(reason));
    const tellings = waiting.map(({ user, request }, index) => {
      const { code, letter, outcome } = verdicts[index]!;
      Object.assign(request, outcome, { deliveryState: confirmedAddress(user) ? 'queued' : 'none' });
      return { user, code, letter, urgentFor: VERDICT_SHOWN_FOR, reference: request.id };
    });
    await this.closing.close(
      tx,
      staff,
      waiting.map(({ request }) => request),
    );
    await this.notifications.tell(tx, tellings);
  }

  /** Under their locks, so that of two volunteers who decide the same request, the second finds it spent. */
  private async sort(tx: Transaction, staff: Caller, ids: readonly string[]): Promise<Sorted> {
    const found = await this.closing.lockAll(tx, ids);
    const sorted: Sorted = { waiting: [], skipped: [] };
    for (const id of ids) {
      const { user, request } = found.get(id) ?? {};
      const fault = this.objection(staff, user, request);
      if (fault) sorted.skipped.push({ id, fault });
      else sorted.waiting.push({ user: user!, request: request! });
    }
    return sorted;
  }

  private objection(staff: Caller, user?: User, request?: AccountRequest): Fault | null {
    if (request && !this.types.get(request.type).decision) return wrongKindOfRequest;
    if (!user || !request) return noSuchRequest;
    return whyClosed(request) ?? (hasAuthorityOver(staff, user) ? null : adminsOnly);
  }
}
