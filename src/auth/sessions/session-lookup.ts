import { Injectable } from '@nestjs/common';
import DataLoader from 'dataloader';
import { DataSource } from 'typeorm';
import { poolOf } from '../../platform/database/data-source';
import type { MemberCredential } from '../../users/member';
import { User } from '../../users/user.entity';
import { SessionTokens } from './session-tokens';

type Row = User & { sessionId: string; signedInAt: Date; impersonatorId: string | null };

/**
 * The hot path: a token's session and account in one prepared query, shared by the requests that arrive
 * together. Each query starts after its requests came in, so a revocation is never missed.
 */
@Injectable()
export class SessionLookup {
  private readonly query: string;
  private readonly loader = new DataLoader((ids: readonly string[]) => this.load(ids), {
    cache: false,
    batchScheduleFn: (run) => setImmediate(run),
  });

  constructor(
    private readonly database: DataSource,
    private readonly tokens: SessionTokens,
  ) {
    const columns = database.getMetadata(User).columns.filter((column) => column.isSelect);
    this.query = `
      SELECT s.id AS "sessionId", s.created_at AS "signedInAt", s.impersonator_id AS "impersonatorId",
             ${columns.map((column) => `u.${column.databaseName} AS "${column.propertyName}"`).join(', ')}
      FROM sessions s JOIN users u ON u.id = s.user_id
      WHERE s.id = ANY($1) AND s.expires_at > now()`;
  }

  find(token: string): Promise<MemberCredential | null> | null {
    const sessionId = this.tokens.sessionIdOf(token);
    return sessionId === null ? null : this.loader.load(sessionId);
  }

  private async load(ids: readonly string[]): Promise<(MemberCredential | null)[]> {
    const { rows } = await poolOf(this.database).query<Row>({
      name: 'sessions',
      text: this.query,
      values: [[...new Set(ids)]],
    });
    const found = new Map(rows.map((row) => [row.sessionId, toCredential(row)]));
    return ids.map((id) => found.get(id) ?? null);
  }
}

function toCredential(row: Row): MemberCredential {
  const { id, role, sessionId, impersonatorId } = row;
  const signedInAt = impersonatorId ? null : row.signedInAt;
  return {
    consumer: `user:${id}`,
    userId: id,
    role,
    scopes: null,
    sessionId,
    signedInAt,
    impersonatorId,
    user: row,
  };
}
