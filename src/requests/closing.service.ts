import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Actor } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure, type Fault } from '../platform/errors/failure';
import { Events } from '../platform/events/events';
import { UsersService } from '../users/users.service';
import { noSuchRequest, requestCancelled, requestExpired, requestSpent } from './request-faults';
import type { OpenRequest } from './request-types';
import { AccountRequest, type RequestStatus, statusOf } from './request.entity';

const WHY_CLOSED: Partial<Record<RequestStatus, Fault>> = {
  expired: requestExpired,
  cancelled: requestCancelled,
};

/** The steps that proofs and decisions share, by which a request is closed only once. */
@Injectable()
export class ClosingService {
  constructor(
    private readonly database: DataSource,
    private readonly users: UsersService,
    private readonly events: Events,
  ) {}

  async find(id: string): Promise<AccountRequest> {
    const request = await this.database.manager.findOneBy(AccountRequest, { id });
    if (!request) throw new Failure(noSuchRequest);
    return request;
  }

  /** The account first and then the request, in the order of every other writer. */
  async lock(tx: Transaction, actor: Actor, { id, userId }: AccountRequest): Promise<OpenRequest> {
    const user = userId && (await this.users.tryLock(tx, userId));
    const request = await tx.findOne(AccountRequest, { where: { id }, lock: { mode: 'for_no_key_update' } });
    if (!user || !request) throw new Failure(noSuchRequest);
    requirePending(request);
    return { tx, actor, user, request };
  }

  async close({ tx, actor, user, request }: OpenRequest, outcome: Partial<AccountRequest>): Promise<void> {
    Object.assign(request, outcome);
    await tx.update(AccountRequest, { id: request.id }, outcome);
    await this.events.audit(tx, actor, `request.${request.status}`, user.id, {
      type: request.type,
      request: request.id,
    });
  }
}

export function requirePending(request: AccountRequest): void {
  const status = statusOf(request);
  if (status !== 'pending') throw new Failure(WHY_CLOSED[status] ?? requestSpent);
}
