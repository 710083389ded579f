import { Injectable } from '@nestjs/common';
import { Any, DataSource } from 'typeorm';
import type { Actor } from '../platform/access/actor';
import type { Transaction } from '../platform/database/transaction';
import { Failure, type Fault } from '../platform/errors/failure';
import { Audited, Events } from '../platform/events/events';
import { User } from '../users/user.entity';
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

  /** The accounts first and then the requests, in the order of every other writer. Those that are missing are left out. */
  async lockAll(
    tx: Transaction,
    ids: readonly string[],
  ): Promise<Map<string, { user?: User; request: AccountRequest }>> {
    const owners = await tx.query<{ id: string }[]>('SELECT user_id AS id FROM requests WHERE id = ANY($1)', [
      ids,
    ]);
    const users = await this.users.lockAll(
      tx,
      owners.map(({ id }) => id),
    );
    const requests = await tx.find(AccountRequest, {
      where: { id: Any([...ids]) },
      order: { id: 'ASC' },
      lock: { mode: 'for_no_key_update' },
    });
    return new Map(
      requests.map((request) => [request.id, { request, user: users.get(request.userId ?? '') }]),
    );
  }

  async lock(tx: Transaction, actor: Actor, { id }: AccountRequest): Promise<OpenRequest> {
    const { user, request } = (await this.lockAll(tx, [id])).get(id) ?? {};
    if (!user || !request) throw new Failure(noSuchRequest);
    requirePending(request);
    return { tx, actor, user, request };
  }

  /** Stores locked requests, whose status the caller has changed. */
  async close(tx: Transaction, actor: Actor, requests: readonly AccountRequest[]): Promise<void> {
    await tx.query(
      `UPDATE requests SET status = r.status, tier = r.tier, reason = r.reason, delivery_state = r."deliveryState"
         FROM json_to_recordset($1) AS r (id text, status text, tier text, reason text, "deliveryState" text) WHERE requests.id = r.id`,
      [JSON.stringify(requests)],
    );
    await this.events.auditAll(
      tx,
      requests.map(
        ({ id, type, status, userId }) =>
          new Audited(actor, `request.${status}`, userId, { type, request: id }),
      ),
    );
  }
}

export function whyClosed(request: AccountRequest): Fault | null {
  const status = statusOf(request);
  return status === 'pending' ? null : (WHY_CLOSED[status] ?? requestSpent);
}

export function requirePending(request: AccountRequest): void {
  const fault = whyClosed(request);
  if (fault) throw new Failure(fault);
}
