import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type Caller, requireRecentSignIn } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { conflict, invalid } from '../../platform/errors/faults';
import { MergeService } from '../../users/merge/merge.service';
import { UserViews } from '../../users/user.view';
import { SessionLookup } from '../sessions/session-lookup';
import type { MergeView } from './merge.dto';

// Not a 401, which would tell a client that its own token is dead.
const notASession = invalid(
  'invalid',
  { en: 'This is not the token of a live session.', zh: '这不是有效的登录令牌。' },
  { resource: 'User', field: 'token' },
);

export const sameAccount = conflict('same-account', {
  en: 'Both tokens are of the same account.',
  zh: '两个令牌属于同一个账号。',
});

@Injectable()
export class OwnMergeService {
  constructor(
    private readonly database: DataSource,
    private readonly sessions: SessionLookup,
    private readonly merges: MergeService,
    private readonly views: UserViews,
  ) {}

  async merge(caller: Caller, token: string): Promise<MergeView> {
    const other = await this.sessions.find(token);
    if (!other) throw new Failure(notASession);
    if (other.userId === caller.userId) throw new Failure(sameAccount);
    requireRecentSignIn(other);
    const { user, dropped } = await this.database.transaction((tx) =>
      this.merges.fold(tx, caller, caller.userId, other.userId),
    );
    return { user: this.views.detailed(user), dropped };
  }
}
