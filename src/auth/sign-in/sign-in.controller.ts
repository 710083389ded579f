import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { suspended } from '../../http/access-faults';
import { CurrentVisitor, Endpoint } from '../../http/endpoint';
import { created, type Outcome } from '../../http/reply/outcome';
import type { Visitor } from '../../platform/access/actor';
import { emailTaken, usernameTaken } from '../../users/user-faults';
import { UserView } from '../../users/user.view';
import { lockedOut } from '../lockout/lockout.service';
import { weakPassword } from '../passwords/password-policy';
import { SignInView } from '../sessions/session.view';
import { RegistrationService } from './registration.service';
import { otpRequired, wrongPassword } from './sign-in-faults';
import { Login, Registration } from './sign-in.dto';
import { SignInService } from './sign-in.service';

@ApiTags('auth')
@Controller('auth')
export class SignInController {
  constructor(
    private readonly registration: RegistrationService,
    private readonly signIn: SignInService,
  ) {}

  @Post('register')
  @Endpoint({
    id: 'register',
    summary: { en: 'Register with an address and a password', zh: '用邮箱和密码注册' },
    description: 'Signing in works at once, before the address is confirmed.',
    access: 'public',
    reply: UserView,
    statuses: [201],
    errors: [weakPassword, emailTaken, usernameTaken],
  })
  async register(
    @CurrentVisitor() visitor: Visitor,
    @Body() registration: Registration,
  ): Promise<Outcome<UserView>> {
    const user = await this.registration.register({ visitor }, registration);
    return created(user, `/users/${user.id}`);
  }

  @Post('login')
  @Endpoint({
    id: 'login',
    summary: { en: 'Sign in with a password', zh: '密码登录' },
    description: 'Five failures in 10 minutes lock the client out for 10 minutes.',
    access: 'public',
    reply: SignInView,
    errors: [wrongPassword, otpRequired, lockedOut, suspended],
  })
  login(@CurrentVisitor() visitor: Visitor, @Body() login: Login): Promise<SignInView> {
    return this.signIn.withPassword(visitor, login);
  }
}
