import { Body, Controller, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import { reauthenticationRequired } from '../../platform/access/actor';
import type { Member } from '../../users/member';
import { noSuchUser } from '../../users/user-faults';
import { lockedOut } from '../lockout/lockout.service';
import { SignInView } from '../sessions/session.view';
import { weakPassword } from './password-policy';
import { PasswordChange } from './password.dto';
import { PasswordsService, wrongOldPassword } from './passwords.service';

@ApiTags('auth')
@Controller('users/me/password')
export class PasswordsController {
  constructor(private readonly passwords: PasswordsService) {}

  @Put()
  @Endpoint({
    id: 'changePassword',
    summary: { en: 'Change or set my password', zh: '修改或设置密码' },
    description:
      'Ends every earlier token, the one that made this call too. Go on with the token in the reply.',
    access: { role: 'member' },
    reply: SignInView,
    errors: [wrongOldPassword, weakPassword, lockedOut, reauthenticationRequired, noSuchUser],
  })
  change(@CurrentCaller() member: Member, @Body() change: PasswordChange): Promise<SignInView> {
    return this.passwords.change(member, change);
  }
}
