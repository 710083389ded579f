import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { suspended, unauthenticated } from '../http/access-faults';
import { requireScope } from '../http/access.guard';
import type { Actor, Caller, Visitor } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure, type Fault } from '../platform/errors/failure';
import { required } from '../platform/errors/faults';
import { Events } from '../platform/events/events';
import { Mailer } from '../platform/mail/mailer';
import { DAY, fromNow, MINUTE } from '../platform/time';
import { requireAuthorityOver } from '../users/authority';
import { displayName } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import * as faults from './request-faults';
import { RequestSecrets } from './request-secrets';
import { type ByDecision, type ByProof, type OpenRequest, RequestTypes, type Verdict } from './request-types';
import type { Approval, Completion } from './request.dto';
import { AccountRequest, type RequestStatus, statusOf } from './request.entity';
import { type RequestView, viewRequest } from './request.view';

const CODE_LIFETIME = 15 * MINUTE;
const CODE_TRIES = 5;
const VERDICT_SHOWN_FOR = 7 * DAY;

const WHY_CLOSED: Partial<Record<RequestStatus, Fault>> = {
  expired: faults.requestExpired,
  cancelled: faults.requestCancelled,
};

/** Finishes requests: by a mail's link or code, or by a decision of staff. */
@Injectable()
export class ClosingService {
  constructor(
    private readonly database: DataSource,
    private readonly types: RequestTypes,
    private readonly secrets: RequestSecrets,
    private readonly users: UsersService,
    private readonly mailer: Mailer,
    private readonly events: Events,
  ) {}

  /** What a link would do. It spends nothing, since mail scanners open links too. */
  async preview(
    id: string,
    token: string,
  ): Promise<{ email: string | null; account: string; page: ByProof['page'] }> {
    const request = await this.byToken(id, token);
    requirePending(request);
    const account = displayName(await this.users.get(request.userId ?? ''));
    return { email: request.email, account, page: this.proofOf(request).page };
  }

  async complete(
    visitor: Visitor,
    caller: Caller | null,
    id: string,
    input: Completion,
  ): Promise<RequestView> {
    const found =
      input.token === undefined
        ? await this.byCode(caller, id, input.code)
        : await this.byToken(id, input.token);
    return this.database.transaction(async (tx) => {
      const open = await this.lock(tx, caller ?? { visitor, userId: found.userId ?? undefined }, found);
      if (open.user.status === 'suspended') throw new Failure(suspended);
      // Closed first, so that the change to the account does not cancel it. A refusal below undoes this.
      await this.close(open, { status: 'completed' });
      await this.proofOf(found).complete(open, input);
      return viewRequest(open.request);
    });
  }

  approve(caller: Caller, id: string, approval: Approval): Promise<RequestView> {
    const closing = { status: 'approved', ...(approval.tier && { tier: approval.tier }) } as const;
    return this.decide(caller, id, closing, (decision, open) => decision.approve(open, approval));
  }

  reject(caller: Caller, id: string, reason: string): Promise<RequestView> {
    return this.decide(caller, id, { status: 'rejected', reason }, (decision, open) =>
      decision.reject(open, reason),
    );
  }

  private async decide(
    caller: Caller,
    id: string,
    closing: Partial<AccountRequest>,
    judge: (decision: ByDecision, open: OpenRequest) => Verdict | Promise<Verdict>,
  ): Promise<RequestView> {
    const found = await this.find(id);
    const { decision } = this.types.get(found.type);
    if (!decision) throw new Failure(faults.wrongKindOfRequest);
    return this.database.transaction(async (tx) => {
      const open = await this.lock(tx, caller, found);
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
      await this.close(open, {
        ...closing,
        deliveryState: isQueued ? 'queued' : email ? 'suppressed' : 'none',
      });
      return viewRequest(open.request);
    });
  }

  private async find(id: string): Promise<AccountRequest> {
    const request = await this.database.manager.findOneBy(AccountRequest, { id });
    if (!request) throw new Failure(faults.noSuchRequest);
    return request;
  }

  private async byToken(id: string, token: string): Promise<AccountRequest> {
    const request = await this.find(id);
    if (!this.secrets.matches(id, request.tokenDigest, token)) throw new Failure(faults.wrongToken);
    return request;
  }

  private async byCode(caller: Caller | null, id: string, code: string | undefined): Promise<AccountRequest> {
    if (code === undefined) throw new Failure({ ...required, resource: 'Request', field: 'token' });
    if (!caller) throw new Failure(unauthenticated);
    requireScope(caller, 'requests:write');
    const request = await this.find(id);
    if (request.userId !== caller.userId) throw new Failure(faults.noSuchRequest);
    if (!request.codeDigest)
      throw new Failure(
        request.deliveryState === 'suppressed' ? faults.codeExpired : faults.wrongKindOfRequest,
      );
    requirePending(request);
    // Counted before the comparison and in one statement, so that parallel guesses get five tries in all.
    const [[counted]] = await this.database.query<[{ tries: number }[]]>(
      `UPDATE requests SET code_attempts = code_attempts + 1
       WHERE id = $1 AND code_attempts < $2 AND created_at > $3 RETURNING code_attempts AS tries`,
      [id, CODE_TRIES, fromNow(-CODE_LIFETIME)],
    );
    if (!counted) throw new Failure(faults.codeExpired);
    if (this.secrets.matches(id, request.codeDigest, code)) return request;
    throw new Failure({ ...faults.wrongCode, params: { triesLeft: CODE_TRIES - counted.tries } });
  }

  private proofOf({ type }: AccountRequest): ByProof {
    const { proof } = this.types.get(type);
    if (!proof) throw new Failure(faults.wrongKindOfRequest);
    return proof;
  }

  /** The account first and then the request, in the order of every other writer. */
  private async lock(tx: Transaction, actor: Actor, { id, userId }: AccountRequest): Promise<OpenRequest> {
    const user = userId && (await this.users.tryLock(tx, userId));
    const request = await tx.findOne(AccountRequest, { where: { id }, lock: { mode: 'for_no_key_update' } });
    if (!user || !request) throw new Failure(faults.noSuchRequest);
    requirePending(request);
    return { tx, actor, user, request };
  }

  private async close(
    { tx, actor, user, request }: OpenRequest,
    closing: Partial<AccountRequest>,
  ): Promise<void> {
    Object.assign(request, closing);
    await tx.update(AccountRequest, { id: request.id }, closing);
    await this.events.audit(tx, actor, `request.${request.status}`, user.id, {
      type: request.type,
      request: request.id,
    });
  }
}

function requirePending(request: AccountRequest): void {
  const status = statusOf(request);
  if (status !== 'pending') throw new Failure(WHY_CLOSED[status] ?? faults.requestSpent);
}
