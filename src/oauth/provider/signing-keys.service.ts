import { generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { JWK } from 'oidc-provider';
import { DataSource, IsNull } from 'typeorm';
import { OPERATOR } from '../../platform/access/actor';
import { lockNames, type Transaction } from '../../platform/database/transaction';
import { Events } from '../../platform/events/events';
import { newId } from '../../platform/ids';
import { Sweeper } from '../../platform/jobs/sweeper';
import { Keyring } from '../../platform/secrets/keyring';
import { DAY } from '../../platform/time';
import { SigningKey } from './signing-key.entity';

/** A site may come back with an old ID token, as the hint of a sign-out, for as long as its session lasts. */
const PUBLISHED_AFTER_RETIRING = 30 * DAY;

/** The keys that sign ID tokens. RS256, because every OpenID library has it. */
@Injectable()
export class SigningKeysService {
  constructor(
    private readonly database: DataSource,
    private readonly keyring: Keyring,
    private readonly events: Events,
    sweeper: Sweeper,
  ) {
    sweeper.expire(SigningKey, 'retiredAt', PUBLISHED_AFTER_RETIRING);
  }

  /** The one that signs comes first. */
  async all(): Promise<JWK[]> {
    const keys = await this.database.manager.find(SigningKey, { order: { createdAt: 'DESC' } });
    if (keys.length > 0)
      return keys.map(({ jwk }) => JSON.parse(this.keyring.decrypt('signing key', jwk)) as JWK);
    await this.exclusively(async (tx) => (await tx.exists(SigningKey)) || this.add(tx));
    return this.all();
  }

  /** Returns the new key's id. `revokeOld` is for a leak: nothing that the old keys signed verifies any more. */
  rotate(revokeOld: boolean): Promise<string> {
    return this.exclusively(async (tx) => {
      if (revokeOld) await tx.deleteAll(SigningKey);
      await tx.update(SigningKey, { retiredAt: IsNull() }, { retiredAt: new Date() });
      const id = await this.add(tx);
      await this.events.audit(tx, OPERATOR, 'signing-key.rotated', null, { keyId: id, revokeOld });
      return id;
    });
  }

  private async add(tx: Transaction): Promise<string> {
    const id = newId();
    const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
    const jwk = JSON.stringify({
      ...privateKey.export({ format: 'jwk' }),
      kid: id,
      use: 'sig',
      alg: 'RS256',
    });
    await tx.insert(SigningKey, {
      id,
      jwk: this.keyring.encrypt('signing key', jwk),
      createdAt: new Date(),
      retiredAt: null,
    });
    return id;
  }

  private exclusively<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.database.transaction(async (tx) => {
      await lockNames(tx, 'signing keys');
      return work(tx);
    });
  }
}
