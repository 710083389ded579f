import { Injectable } from '@nestjs/common';
import type Provider from 'oidc-provider';
import { DataSource } from 'typeorm';
import { SignedOutEverywhere } from '../../auth/sessions/sessions.service';
import { GroupChanged } from '../../groups/group-events';
import type { Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { Sweeper } from '../../platform/jobs/sweeper';
import { Courier } from '../../platform/outbound/courier';
import { type Answer, isDelivered, Outbound } from '../../platform/outbound/outbound';
import { DAY } from '../../platform/time';
import { AccountRemoving, UserSaved } from '../../users/user-events';
import { UsersService } from '../../users/users.service';
import { admits, MemberClaims } from '../claims/claims';
import { GrantRevoking } from '../grants/grants.service';
import { LogoutCall } from './logout-call.entity';

/** The library has this method, but no type for it. */
interface LogsOut {
  readonly clientId: string;
  backchannelLogout: (this: LogsOut, subject: string) => Promise<unknown>;
}

/** Carries a partner's answer through the library, which would drop its `Retry-After`. */
class Refusal extends Error {
  constructor(readonly answer: Answer) {
    super(`The partner answered ${answer.status}`);
  }
}

/** OpenID Connect Back-Channel Logout. The library would try once, and only when a browser signs out. */
@Injectable()
export class BackChannelLogout {
  private readonly senders = new WeakMap<Provider, LogsOut['backchannelLogout']>();

  constructor(
    private readonly database: DataSource,
    private readonly outbound: Outbound,
    private readonly courier: Courier,
    private readonly users: UsersService,
    private readonly claims: MemberClaims,
    events: Events,
    sweeper: Sweeper,
  ) {
    sweeper.expire(LogoutCall, 'createdAt', 7 * DAY);
    events.on(SignedOutEverywhere, (tx, { userId }) => queue(tx, userId));
    events.on(AccountRemoving, (tx, { user }) => queue(tx, user.id));
    events.on(GrantRevoking, (tx, { userId, clientId }) => queue(tx, userId, clientId));
    events.on(GroupChanged, (tx, change) => this.queueForTheShutOut(tx, change));
    events.on(UserSaved, async (tx, change) => {
      if (change.before && change.changed('status') && change.after.status === 'suspended')
        await queue(tx, change.after.id);
    });
  }

  /** Has the library queue its own calls. */
  takeOver(provider: Provider): void {
    const prototype = provider.Client.prototype as unknown as LogsOut;
    const { manager } = this.database;
    this.senders.set(provider, prototype.backchannelLogout);
    prototype.backchannelLogout = function (subject) {
      return queue(manager, subject, this.clientId);
    };
  }

  /** Each try gets a new token from the library, since one lasts two minutes. */
  signWith(current: () => Promise<Provider>): void {
    this.courier.serve({
      entity: LogoutCall,
      endpointColumn: 'client_id',
      endpoints: 'SELECT id FROM oauth_clients WHERE backchannel_logout_uri IS NOT NULL',
      send: async ({ clientId, subject }) => this.send(await current(), clientId, subject),
    });
  }

  /** The library's only outgoing call. */
  async fetch(url: string | URL | Request, options?: RequestInit): Promise<Response> {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const answer = await this.outbound.post(
      url as string,
      headers,
      (options?.body as URLSearchParams).toString(),
    );
    if (!isDelivered(answer)) throw new Refusal(answer);
    return new Response();
  }

  /** Where the group was a member's last of a client's `allowedGroups`. */
  private async queueForTheShutOut(tx: Transaction, { group, userIds }: GroupChanged): Promise<void> {
    const grants = await tx.query<{ userId: string; clientId: string; allowed: string[] }[]>(
      `SELECT user_id AS "userId", client_id AS "clientId", allowed_groups AS allowed
         FROM oauth_grants JOIN oauth_clients c ON c.id = client_id
        WHERE $1 = ANY(allowed_groups) AND backchannel_logout_uri IS NOT NULL AND user_id = ANY($2)`,
      [group.name, userIds],
    );
    if (grants.length === 0) return;
    const ids = grants.map(({ userId }) => userId);
    const claims = await this.claims.ofAll(tx, await this.users.findAll(tx, ids));
    for (const { userId, clientId, allowed } of grants)
      if (!admits(allowed, claims.get(userId)!)) await queue(tx, userId, clientId);
  }

  private async send(provider: Provider, clientId: string, subject: string): Promise<Answer> {
    const client = (await provider.Client.find(clientId)) as unknown as LogsOut;
    try {
      await this.senders.get(provider)!.call(client, subject);
      return { status: 200 };
    } catch (error) {
      if (error instanceof Refusal) return error.answer;
      throw error;
    }
  }
}

/** For each client that the member has allowed, or for the one that is named. */
async function queue(tx: Transaction, userId: string, clientId: string | null = null): Promise<void> {
  await tx.query(
    `INSERT INTO logout_calls (id, client_id, subject, next_attempt_at, created_at)
     SELECT $3 || c.id, c.id, $1, now(), now() FROM oauth_grants g JOIN oauth_clients c ON c.id = g.client_id
      WHERE g.user_id = $1 AND c.id = coalesce($2, c.id) AND c.backchannel_logout_uri IS NOT NULL`,
    [userId, clientId, newId()],
  );
}
