import { Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import type { Member } from '../../users/member';
import { SessionQuery } from './session-query.dto';
import { SessionView, SignInView } from './session.view';
import { noSuchSession, SessionsService } from './sessions.service';

@ApiTags('auth')
@Controller()
export class SessionsController {
  constructor(private readonly sessions: SessionsService) {}

  @Post('auth/refresh-token')
  @Endpoint({
    id: 'refreshToken',
    summary: { en: 'Get a new 30-day token for this session', zh: '续期令牌' },
    description: 'The old token stays valid until it expires. A refresh does not count as a recent sign-in.',
    access: { role: 'member' },
    reply: SignInView,
  })
  refresh(@CurrentCaller() member: Member): Promise<SignInView> {
    return this.sessions.refresh(member);
  }

  @Post('auth/logout')
  @Endpoint({
    id: 'logout',
    summary: { en: 'Sign out', zh: '退出登录' },
    access: { role: 'member' },
    reply: null,
  })
  logout(@CurrentCaller() member: Member): Promise<void> {
    return this.sessions.signOut(member);
  }

  @Get('users/me/sessions')
  @Endpoint({
    id: 'listMySessions',
    summary: { en: 'List where I am signed in', zh: '查看我的登录会话' },
    access: { role: 'member' },
    reply: [SessionView],
  })
  list(@CurrentCaller() member: Member, @Query() query: SessionQuery): Promise<Page<SessionView>> {
    return this.sessions.list(member, member.userId, query);
  }

  @Delete('users/me/sessions/:id')
  @Endpoint({
    id: 'endMySession',
    summary: { en: 'End one of my sessions', zh: '结束我的某个会话' },
    access: { role: 'member' },
    reply: null,
    errors: [noSuchSession],
  })
  end(@CurrentCaller() member: Member, @Param('id') id: string): Promise<void> {
    return this.sessions.endOwn(member, id);
  }
}
