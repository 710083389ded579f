import type { Adapter, AdapterPayload } from 'oidc-provider';
import type { Pool } from 'pg';
import { isLostRace } from '../../platform/database/database-errors';
import type { Keyring } from '../../platform/secrets/keyring';
import { fromNow, SECOND } from '../../platform/time';
import type { ReadRecord, RecordReader } from './record-reader';
import type { RecordWriter } from './record-writer';

const OF_A_FAMILY = ['AccessToken', 'RefreshToken', 'AuthorizationCode', 'DeviceCode'];

/** By request, the family that was read along with its token. */
const families = new WeakMap<object, { id?: string; payload: Buffer }>();

export function recordDigest(keyring: Keyring, model: string, id: string): string {
  return keyring.digest('oauth record', `${model} ${id}`);
}

/** oidc-provider's storage for one model, in PostgreSQL. */
export class RecordAdapter implements Adapter {
  constructor(
    private readonly model: string,
    private readonly pool: Pool,
    private readonly read: RecordReader,
    private readonly write: RecordWriter,
    private readonly keyring: Keyring,
    private readonly invalidGrant: (reason: string) => Error,
    /** The request at hand, if it is one that writes no record. */
    private readonly readingRequest: () => object | undefined,
  ) {}

  async upsert(id: string, payload: AdapterPayload, expiresIn: number): Promise<void> {
    const { accountId, clientId, grantId, scope, userCode, uid } = payload;
    const alias = this.model === 'Session' ? uid : userCode;
    // Only what is also found by an alias needs to keep its id.
    const sealed = this.keyring.encrypt('oauth payload', JSON.stringify({ ...payload, jti: alias && id }));
    await this.write({
      digest: this.digest(id),
      model: this.model,
      alias: alias && this.digest(alias, 'alias'),
      // A sign-in whose pages are done belongs to its account from then on, so that it can be voided.
      user_id: accountId ?? payload.result?.login?.accountId,
      client_id: clientId,
      grant_digest: grantId && OF_A_FAMILY.includes(this.model) ? this.digest(grantId, 'Grant') : undefined,
      scope: scope?.toWellFormed(),
      payload: `\\x${sealed.toString('hex')}`,
      expires_at: fromNow(expiresIn * SECOND),
    }).catch((error: unknown) => {
      throw isLostRace(error) ? this.invalidGrant('revoked meanwhile') : error;
    });
  }

  async find(id: string): Promise<AdapterPayload | undefined> {
    const request = this.readingRequest();
    const family = this.model === 'Grant' && request ? families.get(request) : undefined;
    const row = family?.id === id ? family : await this.read.digest(this.digest(id));
    if (!row) return undefined;
    const payload = this.open(row);
    if (request && 'family' in row && row.family)
      families.set(request, { id: payload.grantId, payload: row.family });
    return Object.assign(payload, { jti: id });
  }

  async findByUid(uid: string): Promise<AdapterPayload | undefined> {
    const row = await this.read.alias(this.digest(uid, 'alias'));
    const payload = row && this.open(row);
    return payload?.kind === this.model ? payload : undefined;
  }

  findByUserCode(userCode: string): Promise<AdapterPayload | undefined> {
    return this.findByUid(userCode);
  }

  /** The library checks and then spends, in two steps. This makes the second decide: a loser of the race is a replay. */
  async consume(id: string): Promise<void> {
    const digest = this.digest(id);
    const { rowCount } = await this.pool.query(
      'UPDATE oauth_records SET consumed_at = now() WHERE digest = $1 AND consumed_at IS NULL',
      [digest],
    );
    if (rowCount) return;
    await this.pool.query(
      'DELETE FROM oauth_records WHERE digest = (SELECT grant_digest FROM oauth_records WHERE digest = $1)',
      [digest],
    );
    throw this.invalidGrant('already used');
  }

  async destroy(id: string): Promise<void> {
    await this.pool.query('DELETE FROM oauth_records WHERE digest = $1', [this.digest(id)]);
  }

  async revokeByGrantId(grantId: string): Promise<void> {
    await this.pool.query('DELETE FROM oauth_records WHERE grant_digest = $1 AND model = $2', [
      this.digest(grantId, 'Grant'),
      this.model,
    ]);
  }

  private open({ payload, consumed }: Partial<ReadRecord> & { payload: Buffer }): AdapterPayload {
    const opened = JSON.parse(this.keyring.decrypt('oauth payload', payload)) as AdapterPayload;
    return Object.assign(opened, { consumed: consumed?.getTime() });
  }

  private digest(id: string, model = this.model): string {
    return recordDigest(this.keyring, model, id);
  }
}
