import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Visitor } from '../../platform/access/actor';
import { batched } from '../../platform/database/batching';
import { runPrepared } from '../../platform/database/driver';
import { lockNames, shareFreeNames, type Transaction } from '../../platform/database/transaction';
import { Failure, type Fault } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { Sweeper } from '../../platform/jobs/sweeper';
import { Keyring } from '../../platform/secrets/keyring';
import { DAY, fromNow, MINUTE, secondsUntil } from '../../platform/time';
import { fold } from '../../users/lookup-keys';
import { AccountReclaimed } from '../account-reclaimed';
import { KnownClient, Lockout, SignInFailure } from './lockout.entity';

const LOCKOUT_WINDOW = 10 * MINUTE;
/** A client can change its headers, so there are ceilings above its own limit. */
const FAILURES_ALLOWED = { client: 5, account: 20, network: 500 } as const;

export const lockedOut: Fault = {
  kind: 'forbidden',
  code: 'locked-out',
  message: {
    en: 'Too many failed sign-ins. Try again in up to 10 minutes.',
    zh: '登录失败次数过多，请在 10 分钟后重试。',
  },
};

/** Whose secret is being guessed: an account, or a login that has none but must seem to. */
export type Target = { readonly userId: string } | { readonly login: string } | null;

export interface Attempt {
  readonly visitor: Visitor;
  readonly userId: string | null;
  readonly client: string;
  readonly account: string | null;
  readonly network: string;
}

@Injectable()
export class LockoutService {
  private readonly lockoutOf = batched((attempts: readonly Attempt[]) =>
    lockedUntil(this.database.manager, attempts),
  );

  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly events: Events,
    sweeper: Sweeper,
  ) {
    sweeper.expire(SignInFailure, 'failedAt', LOCKOUT_WINDOW);
    sweeper.expire(Lockout, 'expiresAt');
    sweeper.expire(KnownClient, 'signedInAt', 365 * DAY);
    events.on(AccountReclaimed, (tx, { userId }) => tx.delete(KnownClient, { userId }));
  }

  attempt(visitor: Visitor, target: Target): Attempt {
    const { network, applicationId, userAgent } = visitor;
    // Hashed, since people type their password into the login field.
    const digest = (value: string): string => this.keyring.digest('lockout', value);
    const userId = target && 'userId' in target ? target.userId : null;
    return {
      visitor,
      userId,
      client: `client:${digest(`${network} ${applicationId ?? userAgent ?? ''}`)}`,
      account: target && `account:${'userId' in target ? target.userId : digest(fold(target.login))}`,
      network: `network:${network}`,
    };
  }

  async refuseIfLocked(attempt: Attempt, tx?: Transaction): Promise<void> {
    const until = tx ? (await lockedUntil(tx, [attempt]))[0] : await this.lockoutOf(attempt);
    if (until) throw new Failure({ ...lockedOut, retryAfter: secondsUntil(until) });
  }

  /**
   * Waits for the attempt's turn. Secrets are checked in parallel, but verdicts are given one at a time:
   * a sixth guess learns nothing, right or wrong, while any number of right ones get in.
   */
  async awaitTurn(tx: Transaction, attempt: Attempt): Promise<void> {
    await lockNames(tx, ...turnsOf(attempt));
    await this.refuseIfLocked(attempt, tx);
  }

  /** Those of the attempts that are not locked out, and have no verdict ahead of them. They may succeed at once. */
  async clearTogether(tx: Transaction, attempts: Attempt[]): Promise<Set<Attempt>> {
    const free = await shareFreeNames(tx, attempts.flatMap(turnsOf));
    const until = await lockedUntil(tx, attempts);
    return new Set(
      attempts.filter((attempt, index) => !until[index] && turnsOf(attempt).every((turn) => free.has(turn))),
    );
  }

  async recordFailure(tx: Transaction, attempt: Attempt): Promise<void> {
    const { client, account, network, visitor, userId } = attempt;
    // Only failures queue on the address, which a whole campus shares.
    await lockNames(tx, network);
    await this.refuseIfLocked(attempt, tx);
    await tx.insert(SignInFailure, { client, account, network, failedAt: new Date() });
    const [counts] = await tx.query<[Record<keyof typeof FAILURES_ALLOWED, number>]>(
      `SELECT count(*) FILTER (WHERE client = $1)::int AS client, count(*) FILTER (WHERE account = $2)::int AS account,
              count(*) FILTER (WHERE network = $3)::int AS network
       FROM sign_in_failures WHERE (client = $1 OR account = $2 OR network = $3) AND failed_at > $4`,
      [client, account, network, fromNow(-LOCKOUT_WINDOW)],
    );
    for (const level of ['client', 'account', 'network'] as const) {
      const key = attempt[level];
      if (!key || counts[level] < FAILURES_ALLOWED[level]) continue;
      await tx.upsert(Lockout, { key, expiresAt: fromNow(LOCKOUT_WINDOW) }, ['key']);
      await this.events.audit(tx, { visitor }, 'sign-in.locked-out', userId, { level });
    }
  }

  /** Opens an account again, with the clients that were locked out trying it. */
  async lift(tx: Transaction, userId: string): Promise<void> {
    await tx.query(
      `WITH forgiven AS (DELETE FROM sign_in_failures WHERE account = $1 RETURNING client)
       DELETE FROM lockouts WHERE key = $1 OR key IN (SELECT client FROM forgiven)`,
      [`account:${userId}`],
    );
  }

  /** Forgives each client's failures on its account, and no others: signing in to one's own must not reset a count. */
  async recordSuccesses(
    tx: Transaction,
    successes: { attempt: Attempt; user: { id: string } }[],
  ): Promise<void> {
    await runPrepared(
      tx,
      `WITH success AS (SELECT * FROM unnest($1::text[], $2::text[], $3::text[]) AS given (client, account, user_id)),
            forgiven AS (DELETE FROM sign_in_failures WHERE (client, account) IN (SELECT client, account FROM success))
       INSERT INTO known_clients (user_id, client, signed_in_at) SELECT DISTINCT user_id, client, now() FROM success
       ON CONFLICT (user_id, client) DO UPDATE SET signed_in_at = now()`,
      [
        successes.map(({ attempt }) => attempt.client),
        successes.map(({ attempt }) => attempt.account),
        successes.map(({ user }) => user.id),
      ],
    );
  }
}

function turnsOf({ client, account }: Attempt): string[] {
  return account ? [client, account] : [client];
}

/** The account's ceiling spares a client that has signed in to it before. */
async function lockedUntil(tx: Transaction, attempts: readonly Attempt[]): Promise<(Date | null)[]> {
  const rows = await runPrepared<{ until: Date | null }>(
    tx,
    `SELECT (SELECT max(expires_at) FROM lockouts
             WHERE expires_at > now() AND key IN (a.client, a.account, a.network)
               AND (key IN (a.client, a.network)
                    OR NOT EXISTS (SELECT FROM known_clients WHERE user_id = a.user_id AND client = a.client))) AS until
     FROM unnest($1::text[], $2::text[], $3::text[], $4::text[]) WITH ORDINALITY AS a (client, account, network, user_id)
     ORDER BY ordinality`,
    (['client', 'account', 'network', 'userId'] as const).map((field) =>
      attempts.map((attempt) => attempt[field]),
    ),
  );
  return rows.map(({ until }) => until);
}
