import { Body, Controller, Delete, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { tokenOf } from '../auth/bearer/bearer.strategy';
import { lockedOut } from '../auth/lockout/lockout.service';
import { SignInView } from '../auth/sessions/session.view';
import { SessionsService } from '../auth/sessions/sessions.service';
import { otpRequired, wrongPassword } from '../auth/sign-in/sign-in-faults';
import { SignInService } from '../auth/sign-in/sign-in.service';
import { suspended } from '../http/access-faults';
import { Authorization, CurrentCaller, CurrentVisitor, Endpoint } from '../http/endpoint';
import { created, type Outcome } from '../http/reply/outcome';
import type { Visitor } from '../platform/access/actor';
import type { Member } from '../users/member';
import { HoodieSignIn } from './session.dto';

@ApiTags('hoodie')
@Controller('session')
export class SessionController {
  constructor(
    private readonly signIn: SignInService,
    private readonly sessions: SessionsService,
  ) {}

  @Put()
  @Endpoint({
    id: 'hoodieSignIn',
    summary: { en: 'Sign in', zh: '登录' },
    access: 'public',
    refusesCredentials: true,
    reply: SignInView,
    statuses: [201],
    errors: [wrongPassword, otpRequired, lockedOut, suspended],
  })
  async open(
    @CurrentVisitor() visitor: Visitor,
    @Body() { username, ...rest }: HoodieSignIn,
  ): Promise<Outcome<SignInView>> {
    return created(await this.signIn.withPassword(visitor, { login: username, ...rest }), '/session');
  }

  @Get()
  @Endpoint({
    id: 'hoodieGetSession',
    summary: { en: 'Check the session', zh: '检查会话' },
    access: { role: 'member' },
    reply: SignInView,
  })
  show(@CurrentCaller() member: Member, @Authorization() authorization: string): SignInView {
    return this.sessions.describe(tokenOf(authorization) ?? '', member.user);
  }

  @Delete()
  @Endpoint({
    id: 'hoodieSignOut',
    summary: { en: 'Sign out', zh: '退出登录' },
    access: { role: 'member' },
    reply: null,
  })
  close(@CurrentCaller() member: Member): Promise<void> {
    return this.sessions.signOut(member);
  }
}
