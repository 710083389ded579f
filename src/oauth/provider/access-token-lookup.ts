import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AccessTokens } from '../../auth/bearer/bearer.strategy';
import type { Machine } from '../../platform/access/actor';
import { batchedLookup } from '../../platform/database/batching';
import { columnsOf } from '../../platform/database/driver';
import { Keyring } from '../../platform/secrets/keyring';
import { type MemberCredential, scopedCredential } from '../../users/member';
import { User } from '../../users/user.entity';
import { recordDigest } from './record-adapter';

type Row = User & { clientId: string; scope: string | null };

/** Lets the provider's access tokens through the API's own gate, without loading the provider. */
@Injectable()
export class AccessTokenLookup {
  private readonly load: (digest: string) => Promise<Row | undefined>;

  constructor(
    database: DataSource,
    private readonly keyring: Keyring,
    accessTokens: AccessTokens,
  ) {
    this.load = batchedLookup(
      database,
      `SELECT t.digest AS key, t.client_id AS "clientId", t.scope, ${columnsOf(database, User, 'u')}
       FROM oauth_records t LEFT JOIN users u ON u.id = t.user_id WHERE t.digest = ANY($1) AND t.expires_at > now()`,
    );
    accessTokens.find = (token) => this.find(token);
  }

  private async find(token: string): Promise<MemberCredential | Machine | null> {
    const ofMember = await this.load(recordDigest(this.keyring, 'AccessToken', token));
    // Each member of a client counts alone, or one busy partner site would throttle all its users at once.
    if (ofMember)
      return scopedCredential(ofMember, `client:${ofMember.clientId}:${ofMember.id}`, scopesOf(ofMember));
    const ofClient = await this.load(recordDigest(this.keyring, 'ClientCredentials', token));
    return ofClient
      ? { consumer: `client:${ofClient.clientId}`, clientId: ofClient.clientId, scopes: scopesOf(ofClient) }
      : null;
  }
}

function scopesOf({ scope }: Row): string[] {
  return scope?.split(' ') ?? [];
}
