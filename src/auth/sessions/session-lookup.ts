import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { batchedLookup } from '../../platform/database/batching';
import { columnsOf } from '../../platform/database/driver';
import type { MemberCredential } from '../../users/member';
import { User } from '../../users/user.entity';
import { SessionTokens } from './session-tokens';

type Row = User & {
  signedInAt: Date;
  impersonatorId: string | null;
  borrowed: boolean;
  multiFactor: boolean;
  method: string;
};

@Injectable()
export class SessionLookup {
  private readonly load: (id: string) => Promise<Row | undefined>;

  constructor(
    database: DataSource,
    private readonly tokens: SessionTokens,
  ) {
    this.load = batchedLookup(
      database,
      `SELECT s.id AS key, s.created_at AS "signedInAt", s.impersonator_id AS "impersonatorId", s.method, s.borrowed, s.multi_factor AS "multiFactor", ${columnsOf(database, User, 'u')}
       FROM sessions s JOIN users u ON u.id = s.user_id WHERE s.id = ANY($1) AND s.expires_at > now()`,
    );
  }

  async find(token: string): Promise<MemberCredential | null> {
    const sessionId = this.tokens.sessionIdOf(token);
    const user = sessionId && (await this.load(sessionId));
    if (!user) return null;
    const { id, role, impersonatorId } = user;
    const signedInAt = impersonatorId ? null : user.signedInAt;
    return {
      consumer: `user:${id}`,
      userId: id,
      role,
      scopes: null,
      sessionId,
      signedInAt,
      isBorrowed: user.borrowed,
      method: user.method,
      isMultiFactor: user.multiFactor,
      impersonatorId,
      user,
    };
  }
}
