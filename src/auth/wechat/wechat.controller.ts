import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { suspended } from '../../http/access-faults';
import { CurrentCaller, CurrentVisitor, Endpoint } from '../../http/endpoint';
import type { Outcome } from '../../http/reply/outcome';
import type { Caller, Visitor } from '../../platform/access/actor';
import { WECHAT_FAULTS } from '../../upstream/wechat/wechat.client';
import { noSuchUser } from '../../users/user-faults';
import { identityTaken } from '../identities/identities.service';
import { IdentityView } from '../identities/identity.view';
import { lockedOut } from '../lockout/lockout.service';
import { SignInView } from '../sessions/session.view';
import { otpRequired } from '../sign-in/sign-in-faults';
import { WechatCode, WechatLogin } from './wechat.dto';
import { WechatService } from './wechat.service';

@ApiTags('auth')
@Controller()
export class WechatController {
  constructor(private readonly wechat: WechatService) {}

  @Post('auth/wechat')
  @Endpoint({
    id: 'loginWithWechat',
    summary: { en: 'Sign in with a wx.login code', zh: '微信登录' },
    description: '201 when the code makes a new member, who has no name, address or password yet.',
    access: 'public',
    reply: SignInView,
    statuses: [200, 201],
    errors: [...WECHAT_FAULTS, otpRequired, noSuchUser, lockedOut, suspended],
  })
  signIn(@CurrentVisitor() visitor: Visitor, @Body() login: WechatLogin): Promise<Outcome<SignInView>> {
    return this.wechat.signInWithCode(visitor, login);
  }

  @Post('users/me/identities/wechat')
  @Endpoint({
    id: 'linkWechat',
    summary: { en: 'Link my WeChat', zh: '绑定微信' },
    description: '200 if it was linked to this account already.',
    access: { role: 'member', recent: true },
    reply: IdentityView,
    statuses: [201, 200],
    errors: [...WECHAT_FAULTS, identityTaken, noSuchUser],
  })
  link(@CurrentCaller() caller: Caller, @Body() { code }: WechatCode): Promise<Outcome<IdentityView>> {
    return this.wechat.link(caller, code);
  }
}
