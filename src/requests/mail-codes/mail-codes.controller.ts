import { Body, Controller, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { lockedOut } from '../../auth/lockout/lockout.service';
import { SignInView } from '../../auth/sessions/session.view';
import { otpRequired } from '../../auth/sign-in/sign-in-faults';
import { suspended } from '../../http/access-faults';
import { CurrentVisitor, Endpoint } from '../../http/endpoint';
import type { Visitor } from '../../platform/access/actor';
import { MailCodeLogin, MailCodeView, NewMailCode } from './mail-code.dto';
import { MailCodesService, wrongMailCode } from './mail-codes.service';

@ApiTags('auth')
@Controller('auth/mail-codes')
export class MailCodesController {
  constructor(private readonly mailCodes: MailCodesService) {}

  @Post()
  @Endpoint({
    id: 'sendMailCode',
    summary: { en: 'Mail me a code to sign in with', zh: '发送登录验证码' },
    description: 'It answers the same whether or not the address is known.',
    access: 'public',
    reply: MailCodeView,
    statuses: [201],
  })
  send(@CurrentVisitor() visitor: Visitor, @Body() { email }: NewMailCode): Promise<MailCodeView> {
    return this.mailCodes.send(visitor, email);
  }

  @Post(':id/sign-in')
  @Endpoint({
    id: 'loginWithMailCode',
    summary: { en: 'Sign in with a mailed code', zh: '邮箱验证码登录' },
    description: 'It proves the address, as a password reset does.',
    access: 'public',
    reply: SignInView,
    errors: [wrongMailCode, otpRequired, lockedOut, suspended],
  })
  signIn(
    @CurrentVisitor() visitor: Visitor,
    @Param('id') id: string,
    @Body() login: MailCodeLogin,
  ): Promise<SignInView> {
    return this.mailCodes.openSession(visitor, id, login);
  }
}
