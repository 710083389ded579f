import { Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { SessionQuery } from '../../auth/sessions/session-query.dto';
import { SessionView, SignInView } from '../../auth/sessions/session.view';
import { noSuchSession } from '../../auth/sessions/sessions.service';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import { created, type Outcome } from '../../http/reply/outcome';
import type { Caller } from '../../platform/access/actor';
import { noSuchUser } from '../../users/user-faults';
import { READS_ACCOUNTS, WRITES_ACCOUNTS } from '../access-rules';
import { AccountSessionsService, cannotImpersonateSuspended } from './account-sessions.service';

@ApiTags('admin')
@Controller('accounts/:id/sessions')
export class AccountSessionsController {
  constructor(private readonly sessions: AccountSessionsService) {}

  @Get()
  @Endpoint({
    id: 'listAccountSessions',
    summary: { en: "List an account's sessions", zh: '查看账号的登录会话' },
    access: READS_ACCOUNTS,
    reply: [SessionView],
    errors: [noSuchUser],
  })
  list(
    @CurrentCaller() staff: Caller,
    @Param('id') id: string,
    @Query() query: SessionQuery,
  ): Promise<Page<SessionView>> {
    return this.sessions.list(staff, id, query);
  }

  @Post()
  @Endpoint({
    id: 'impersonate',
    summary: { en: 'Sign in as a member, for an hour', zh: '代用户登录（一小时）' },
    description: 'The session cannot change credentials, and what it does is audited under your name.',
    access: { role: 'admin' },
    reply: SignInView,
    statuses: [201],
    errors: [noSuchUser, cannotImpersonateSuspended],
  })
  async impersonate(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<Outcome<SignInView>> {
    return created(await this.sessions.impersonate(admin, id), `/accounts/${id}/sessions`);
  }

  @Delete()
  @Endpoint({
    id: 'endAccountSessions',
    summary: { en: 'Sign an account out everywhere', zh: '让账号在所有设备上退出' },
    access: WRITES_ACCOUNTS,
    reply: null,
    errors: [noSuchUser],
  })
  endAll(@CurrentCaller() staff: Caller, @Param('id') id: string): Promise<void> {
    return this.sessions.endAll(staff, id);
  }

  @Delete(':sessionId')
  @Endpoint({
    id: 'endAccountSession',
    summary: { en: "End one of an account's sessions", zh: '结束账号的某个会话' },
    access: WRITES_ACCOUNTS,
    reply: null,
    errors: [noSuchSession],
  })
  end(
    @CurrentCaller() staff: Caller,
    @Param('id') id: string,
    @Param('sessionId') sessionId: string,
  ): Promise<void> {
    return this.sessions.end(staff, id, sessionId);
  }
}
