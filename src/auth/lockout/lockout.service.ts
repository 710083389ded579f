import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import type { Visitor } from '../../platform/access/actor';
import { batched } from '../../platform/database/batching';
import { runPrepared } from '../../platform/database/driver';
import { lockNames, shareFreeNames, type Transaction } from '../../platform/database/transaction';
import { Failure, type Fault } from '../../platform/errors/failure';
import { Events } from '../../platform/events/events';
import { Sweeper } from '../../platform/jobs/sweeper';
import { Keyring } from '../../platform/secrets/keyring';
import { tidyLogin } from '../../platform/text/typed';
import { fromNow, MINUTE, secondsUntil } from '../../platform/time';
import { fold } from '../../users/lookup-keys';
import { AccountErased } from '../../users/user-events';
import { User } from '../../users/user.entity';
import { type Attempt, ceilingKey, clientKeys, type Guessable } from './attempt';
import { KnownClients } from './known-clients';
import { Lockout, SignInFailure } from './lockout.entity';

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

@Injectable()
export class LockoutService {
  private readonly lockoutOf = batched((attempts: readonly Attempt[]) =>
    lockedUntil(this.database.manager, attempts),
  );

  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly events: Events,
    private readonly knownClients: KnownClients,
    sweeper: Sweeper,
  ) {
    sweeper.expire(SignInFailure, 'failedAt', LOCKOUT_WINDOW);
    sweeper.expire(Lockout, 'expiresAt');
    events.on(AccountErased, (tx, { ids }) =>
      tx.delete(SignInFailure, {
        account: In(ids.flatMap((id) => [ceilingKey('password', id), ceilingKey('code', id)])),
      }),
    );
  }

  /** `secrets` are those of the target that this attempt could be a guess at. */
  attempt(visitor: Visitor, target: Target, secrets: readonly Guessable[] = []): Attempt {
    const userId = target && 'userId' in target ? target.userId : null;
    // Hashed, since people type their password into the login field.
    const account =
      target && 'login' in target ? this.keyring.digest('lockout', fold(tidyLogin(target.login))) : userId;
    const keyOf = (secret: Guessable): string | null =>
      account && secrets.includes(secret) ? ceilingKey(secret, account) : null;
    return {
      visitor,
      userId,
      startedAt: Date.now(),
      ...clientKeys(this.keyring, visitor),
      network: `network:${visitor.network}`,
      password: keyOf('password'),
      code: keyOf('code'),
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

  async recordFailure(tx: Transaction, attempt: Attempt, wrong: Guessable): Promise<void> {
    const { client, [wrong]: account, network, visitor, userId } = attempt;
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
      const key = { client, account, network }[level];
      if (!key || counts[level] < FAILURES_ALLOWED[level]) continue;
      await tx.upsert(Lockout, { key, expiresAt: fromNow(LOCKOUT_WINDOW) }, ['key']);
      await this.events.audit(tx, { visitor }, 'sign-in.locked-out', userId, { level });
    }
  }

  /** Opens an account again, with the clients that were locked out trying those secrets. */
  async lift(tx: Transaction, userId: string, secrets: readonly Guessable[]): Promise<void> {
    await tx.query(
      `WITH forgiven AS (DELETE FROM sign_in_failures WHERE account = ANY($1) RETURNING client)
       DELETE FROM lockouts WHERE key = ANY($1) OR key IN (SELECT client FROM forgiven)`,
      [secrets.map((secret) => ceilingKey(secret, userId))],
    );
  }

  /** The mailbox says nothing about the second factor, so it buys no further guesses at that. */
  async liftForMailbox(
    tx: Transaction,
    visitor: Visitor | null,
    { id, hasSecondFactor }: User,
  ): Promise<void> {
    await this.lift(tx, id, ['password']);
    if (visitor && !hasSecondFactor) await this.knownClients.add(tx, id, visitor);
  }
}

function turnsOf({ client, password, code }: Attempt): string[] {
  return [client, password, code].filter((key) => key !== null);
}

/** The account's ceilings spare a client that has signed in to it before. */
async function lockedUntil(tx: Transaction, attempts: readonly Attempt[]): Promise<(Date | null)[]> {
  const rows = await runPrepared<{ until: Date | null }>(
    tx,
    `SELECT (SELECT max(expires_at) FROM lockouts
             WHERE expires_at > now() AND key IN (a.client, a.network, a.password, a.code)
               AND (key IN (a.client, a.network)
                    OR NOT EXISTS (SELECT FROM known_clients WHERE user_id = a.user_id AND client IN (a.client, a.device)))) AS until
     FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::text[], $6::text[])
       WITH ORDINALITY AS a (client, device, network, password, code, user_id)
     ORDER BY ordinality`,
    (['client', 'device', 'network', 'password', 'code', 'userId'] as const).map((field) =>
      attempts.map((attempt) => attempt[field]),
    ),
  );
  return rows.map(({ until }) => until);
}
