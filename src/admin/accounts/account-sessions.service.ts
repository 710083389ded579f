import { Injectable } from '@nestjs/common';
import type { SessionQuery } from '../../auth/sessions/session-query.dto';
import type { SessionView, SignInView } from '../../auth/sessions/session.view';
import { SessionsService } from '../../auth/sessions/sessions.service';
import type { Page } from '../../http/lists/page';
import { type Caller, ownSessionRequired } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { conflict } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { fromNow, HOUR } from '../../platform/time';
import { AccountsService } from './accounts.service';

export const cannotImpersonateSuspended = conflict('account-suspended', {
  en: 'A suspended account cannot be impersonated.',
  zh: '无法代登录已停用的账号。',
});

@Injectable()
export class AccountSessionsService {
  constructor(
    private readonly accounts: AccountsService,
    private readonly sessions: SessionsService,
    private readonly events: Events,
  ) {}

  async list(caller: Caller, id: string, query: SessionQuery): Promise<Page<SessionView>> {
    await this.accounts.manage(caller, id, () => Promise.resolve());
    return this.sessions.list(caller, id, query);
  }

  impersonate(caller: Caller, id: string): Promise<SignInView> {
    // From an impersonation, a chain of them could outlast the hour and hide who began it.
    if (!caller.signedInAt) throw new Failure(ownSessionRequired);
    return this.accounts.manage(caller, id, async (tx, user) => {
      if (user.status === 'suspended') throw new Failure(cannotImpersonateSuspended);
      await this.events.audit(tx, caller, 'session.impersonated', id);
      return this.sessions.open(tx, caller.visitor, user, {
        method: 'impersonation',
        impersonatorId: caller.userId,
        expiresAt: fromNow(HOUR),
      });
    });
  }

  end(caller: Caller, id: string, sessionId: string): Promise<void> {
    return this.accounts.manage(caller, id, (tx) => this.sessions.end(tx, caller, id, sessionId));
  }

  endAll(caller: Caller, id: string): Promise<void> {
    return this.accounts.manage(caller, id, async (tx) => {
      await this.sessions.endAll(tx, caller, id);
      await this.events.audit(tx, caller, 'session.ended-all', id);
    });
  }
}
