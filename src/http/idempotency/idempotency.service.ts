import { Inject, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { MoreThan, Repository } from 'typeorm';
import { isDatabaseOutage, isDiskFull } from '../../platform/database/database-errors';
import type { Transaction } from '../../platform/database/transaction';
import { Failure, type Fault, type FaultKind } from '../../platform/errors/failure';
import { Sweeper } from '../../platform/jobs/sweeper';
import { LOG, type Log } from '../../platform/logging/log';
import { Keyring } from '../../platform/secrets/keyring';
import { DAY, fromNow, MINUTE } from '../../platform/time';
import { Outcome, type OutcomeDetails } from '../reply/outcome';
import { claimKey } from './claim-key';
import { keyReused, outcomeUnknown, stillInFlight } from './idempotency-faults';
import { IdempotencyKey } from './idempotency-key.entity';

const KEPT_FOR = DAY;
/** A claim this old was interrupted, before or after its write. Running it again could repeat that. */
const ABANDONED_AFTER = 2 * MINUTE;
/** The same request may succeed once the caller has waited or signed in again, so these are not kept. */
const PASSING: readonly FaultKind[] = ['forbidden', 'throttled', 'unavailable', 'internal'];

type StoredReply = { data: unknown; details: OutcomeDetails } | { faults: readonly [Fault, ...Fault[]] };

export interface KeyedRequest {
  readonly consumer: string;
  /** As release 1.0.0 named the consumer, so that a retry across an upgrade does not write twice. */
  readonly formerConsumer: string;
  readonly key: string;
  readonly content: string;
  readonly holdsSecret: boolean;
  /** The ids of the request and of its caller, which the reply may not hold. */
  readonly about: readonly string[];
  readonly onReplay: () => void;
}

@Injectable()
export class IdempotencyService {
  constructor(
    @InjectRepository(IdempotencyKey) private readonly keys: Repository<IdempotencyKey>,
    private readonly keyring: Keyring,
    @Inject(LOG) private readonly log: Log,
    sweeper: Sweeper,
  ) {
    sweeper.expire(IdempotencyKey, 'expiresAt');
  }

  /** Runs `work` for the first request with a key, and gives each repeat the same result. */
  async once(
    { consumer, formerConsumer, key, content, holdsSecret, about, onReplay }: KeyedRequest,
    work: () => Promise<Outcome>,
  ): Promise<Outcome> {
    const digestOf = (name: string): string => this.keyring.digest('idempotency key', `${name}\n${key}`);
    const isInherited =
      formerConsumer !== consumer &&
      (await this.keys.existsBy({ digest: digestOf(formerConsumer), expiresAt: MoreThan(new Date()) }));
    const digest = digestOf(isInherited ? formerConsumer : consumer);
    const fingerprint = this.keyring.digest('idempotency request', content);
    if (await claimKey(this.keys, { digest, fingerprint, expiresAt: fromNow(KEPT_FOR), about }))
      return this.run(digest, work);

    const first = await this.keys.findOneBy({ digest });
    if (first && first.fingerprint !== fingerprint) {
      // Otherwise "same or different?" would judge guesses at the secret, past the lockout.
      if (holdsSecret) await this.keys.delete({ digest });
      throw new Failure(keyReused);
    }
    const isAbandoned = first && first.expiresAt < fromNow(KEPT_FOR - ABANDONED_AFTER);
    if (!first?.reply) throw new Failure(isAbandoned ? outcomeUnknown : stillInFlight);
    const stored = JSON.parse(this.keyring.decrypt('idempotent reply', first.reply)) as StoredReply;
    onReplay();
    if ('faults' in stored) throw new Failure(...stored.faults);
    return new Outcome(stored.data, stored.details);
  }

  /** The replies that are kept about an account. Their contents may be secrets. */
  about(tx: Transaction, userId: string): Promise<object[]> {
    return tx.query('SELECT expires_at AS "expiresAt" FROM idempotency_keys WHERE $1 = ANY(about)', [userId]);
  }

  /** By the ids of accounts or of requests. */
  async forget(tx: Transaction, ids: readonly string[]): Promise<void> {
    await tx.query('DELETE FROM idempotency_keys WHERE about && $1', [ids]);
  }

  private async run(digest: string, work: () => Promise<Outcome>): Promise<Outcome> {
    // The caller is owed what happened, even if it cannot be recorded.
    const warn = (err: unknown): void => this.log.warn({ err }, 'Cannot settle an Idempotency-Key');
    const outcome = await work().catch(async (error: unknown) => {
      await this.settleFailure(digest, error).catch(warn);
      throw error;
    });
    await this.store(digest, outcome).catch(warn);
    return outcome;
  }

  private async settleFailure(digest: string, error: unknown): Promise<void> {
    if (error instanceof Failure && !PASSING.includes(error.faults[0].kind))
      return this.store(digest, { faults: error.faults });
    // A connection can be lost during the commit, or after it.
    const mayHaveWritten = !(error instanceof Failure) && isDatabaseOutage(error) && !isDiskFull(error);
    if (mayHaveWritten) await this.store(digest, { faults: [outcomeUnknown] });
    else await this.keys.delete({ digest });
  }

  private async store(digest: string, reply: StoredReply): Promise<void> {
    const json = JSON.stringify(reply);
    const about = [...new Set(json.match(/(?<="(?:id|userId)":")[\w-]{9}(?=")/g))];
    const sealed = this.keyring.encrypt('idempotent reply', json);
    await this.keys.query(
      'UPDATE idempotency_keys SET reply = $2, about = about || $3::text[], expires_at = $4 WHERE digest = $1',
      [digest, sealed, about, fromNow(KEPT_FOR)],
    );
  }
}
