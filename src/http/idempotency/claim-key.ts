import type { Repository } from 'typeorm';
import type { IdempotencyKey } from './idempotency-key.entity';

/** True for the one caller that finds the key new or expired. The row then has no reply until that caller stores one. */
export async function claimKey(
  keys: Repository<IdempotencyKey>,
  {
    digest,
    fingerprint,
    expiresAt,
    about,
  }: Pick<IdempotencyKey, 'digest' | 'fingerprint' | 'expiresAt'> & { about: readonly string[] },
): Promise<boolean> {
  const claimed = await keys.query<unknown[]>(
    `INSERT INTO idempotency_keys AS held (digest, fingerprint, expires_at, about) VALUES ($1, $2, $3, $4)
     ON CONFLICT (digest) DO UPDATE SET fingerprint = $2, expires_at = $3, about = $4, reply = NULL WHERE held.expires_at <= now()
     RETURNING digest`,
    [digest, fingerprint, expiresAt, about],
  );
  return claimed.length > 0;
}
