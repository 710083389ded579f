import { Injectable } from '@nestjs/common';
import { DataSource, In, IsNull } from 'typeorm';
import { AccountReclaimed } from '../../auth/account-reclaimed';
import { SignInsVoided } from '../../auth/in-flight/in-flight';
import { SignedOutEverywhere } from '../../auth/sessions/sessions.service';
import { matching } from '../../http/lists/filters';
import { fetchPage, type Page } from '../../http/lists/page';
import type { Caller, Visitor } from '../../platform/access/actor';
import type { Transaction } from '../../platform/database/transaction';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { AccountData } from '../../users/account-data';
import { CONSOLE_CLIENT } from '../clients/built-in-clients';
import { OauthRecord } from '../provider/oauth-record.entity';
import type { GrantQuery } from './grant-query.dto';
import { Grant } from './grant.entity';
import { type GrantView, viewGrant } from './grant.view';

export const noSuchGrant = missing('Grant');

export class GrantRevoking {
  constructor(
    readonly userId: string,
    readonly clientId: string,
  ) {}
}

@Injectable()
export class GrantsService {
  constructor(
    private readonly database: DataSource,
    private readonly events: Events,
    accountData: AccountData,
  ) {
    events.on(SignedOutEverywhere, (tx, { userId }) => tx.delete(OauthRecord, { userId }));
    events.on(SignInsVoided, (tx, { userId }) =>
      tx.delete(OauthRecord, [
        {
          userId,
          model: In(['Session', 'Interaction', 'AuthorizationCode', 'DeviceCode']),
          consumedAt: IsNull(),
        },
        // Its token is only a step on the way to a session.
        { userId, clientId: CONSOLE_CLIENT },
      ]),
    );
    events.on(AccountReclaimed, async (tx, { userId, removed }) => {
      for (const { client } of await grantsOf(tx, userId)) {
        removed.push(`grant to ${client.name}`);
        await events.publish(tx, new GrantRevoking(userId, client.id));
      }
      await tx.delete(Grant, { userId });
    });
    accountData.register({
      tables: ['oauth_grants', 'oauth_records'],
      export: async (tx, { id }) => ({
        grants: (await grantsOf(tx, id)).map(viewGrant),
      }),
      // They were given for a `sub` that is about to vanish, so each client must ask again.
      merge: async (tx, _kept, folded) =>
        (await tx.existsBy(Grant, { userId: folded.id })) ? ['grants'] : [],
    });
  }

  async allowedScopes(userId: string, clientId: string): Promise<string[]> {
    return (await this.database.manager.findOneBy(Grant, { userId, clientId }))?.scopes ?? [];
  }

  /** What each of these members has allowed the client, less what it may no longer have. */
  async grantedScopes(
    tx: Transaction,
    clientId: string,
    userIds: readonly string[],
  ): Promise<Map<string, string[]>> {
    const rows = await tx.query<{ id: string; scopes: string[] }[]>(
      `SELECT user_id AS id, ARRAY(SELECT unnest(g.scopes) INTERSECT SELECT unnest(c.scopes)) AS scopes
         FROM oauth_grants g JOIN oauth_clients c ON c.id = client_id WHERE client_id = $1 AND user_id = ANY($2)`,
      [clientId, userIds],
    );
    return new Map(rows.map(({ id, scopes }) => [id, scopes]));
  }

  /** Adds to what the member has allowed the client. */
  allow(visitor: Visitor, userId: string, clientId: string, scopes: string[]): Promise<void> {
    return this.database.transaction(async (tx) => {
      const widened = await tx.query<unknown[]>(
        `INSERT INTO oauth_grants AS held (id, user_id, client_id, scopes, created_at, updated_at) VALUES ($1, $2, $3, $4, now(), now())
         ON CONFLICT (user_id, client_id) DO UPDATE SET updated_at = now(), scopes = ARRAY(SELECT DISTINCT unnest(held.scopes || $4) ORDER BY 1)
         WHERE NOT held.scopes @> $4 RETURNING id`,
        [newId(), userId, clientId, scopes],
      );
      if (widened.length > 0)
        await this.events.audit(tx, { visitor, userId }, 'grant.given', userId, { clientId, scopes });
    });
  }

  async list({ userId }: Caller, query: GrantQuery): Promise<Page<GrantView>> {
    const rows = this.database
      .createQueryBuilder(Grant, 'g')
      .innerJoinAndSelect('g.client', 'c')
      .where({ userId });
    matching(rows, query, { clientName: 'c.name' });
    return (await fetchPage(rows, query, ['createdAt', 'updatedAt'])).map(viewGrant);
  }

  revoke(caller: Caller, id: string): Promise<void> {
    const { userId } = caller;
    return this.database.transaction(async (tx) => {
      const grant = await tx.findOneBy(Grant, { id, userId });
      if (!grant) throw new Failure(noSuchGrant);
      await this.events.publish(tx, new GrantRevoking(userId, grant.clientId));
      await tx.delete(Grant, { id });
      await tx.delete(OauthRecord, { userId, clientId: grant.clientId });
      await this.events.audit(tx, caller, 'grant.revoked', userId, { clientId: grant.clientId });
    });
  }
}

function grantsOf(tx: Transaction, userId: string): Promise<Grant[]> {
  return tx.find(Grant, { where: { userId }, relations: { client: true } });
}
