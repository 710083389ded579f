import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { batchedLookup } from '../../platform/database/batching';
import { columnsOf } from '../../platform/database/driver';
import { Keyring } from '../../platform/secrets/keyring';
import { type MemberCredential, scopedCredential } from '../../users/member';
import { User } from '../../users/user.entity';

/** So that a person, or a secret scanner, knows a leaked key for what it is. */
export const API_KEY_PREFIX = 'uclcssa_key_';

// So that a busy key is not written at every call.
const USE_IS_NEWS = "(last_used_at IS NULL OR last_used_at < now() - interval '1 minute')";

type Row = User & { keyId: string; scopes: string[]; useIsNews: boolean };

@Injectable()
export class ApiKeyLookup {
  private readonly load: (digest: string) => Promise<Row | undefined>;

  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
  ) {
    this.load = batchedLookup(
      database,
      `SELECT k.digest AS key, k.id AS "keyId", k.scopes, ${USE_IS_NEWS} AS "useIsNews", ${columnsOf(database, User, 'u')}
       FROM api_keys k JOIN users u ON u.id = k.user_id
       WHERE k.digest = ANY($1) AND (k.expires_at IS NULL OR k.expires_at > now())`,
    );
  }

  digestOf(key: string): string {
    return this.keyring.digest('api key', key);
  }

  async find(key: string): Promise<MemberCredential | null> {
    const row = await this.load(this.digestOf(key));
    if (!row) return null;
    if (row.useIsNews)
      await this.database.query(`UPDATE api_keys SET last_used_at = now() WHERE id = $1 AND ${USE_IS_NEWS}`, [
        row.keyId,
      ]);
    return scopedCredential(row, `key:${row.keyId}`, row.scopes);
  }
}
