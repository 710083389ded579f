import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Caller } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { conflict, invalid } from '../../platform/errors/faults';
import { permit } from '../../users/credentials/policy';
import { MergeService } from '../../users/merge/merge.service';
import { UserViews } from '../../users/user.view';
import { SessionLookup } from '../sessions/session-lookup';
import { Session } from '../sessions/session.entity';
import { SessionsService } from '../sessions/sessions.service';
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
    private readonly lookup: SessionLookup,
    private readonly sessions: SessionsService,
    private readonly merges: MergeService,
    private readonly views: UserViews,
  ) {}

  async merge(caller: Caller, token: string): Promise<MergeView> {
    const other = await this.lookup.find(token);
    if (!other) throw new Failure(notASession);
    if (other.userId === caller.userId) throw new Failure(sameAccount);
    permit(caller, 'merge', caller.userId);
    permit({ ...other, visitor: caller.visitor }, 'merge', other.userId);
    const { user, dropped } = await this.database.transaction(async (tx) => {
      const [kept] = await this.merges.lockBoth(tx, caller.userId, other.userId);
      // A password reset may have ended either session while this waited for the locks.
      await this.sessions.current(tx, caller);
      if (!(await tx.existsBy(Session, { id: other.sessionId ?? '' }))) throw new Failure(notASession);
      const merged = await this.merges.fold(tx, caller, caller.userId, other.userId);
      // As when it is turned on: sessions that never passed it end.
      if (merged.user.hasSecondFactor && !kept.hasSecondFactor) await this.sessions.endOthers(tx, caller);
      return merged;
    });
    return { user: this.views.detailed(user), dropped };
  }
}
