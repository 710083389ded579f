import { Body, Controller, Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Outcome } from '../../http/reply/outcome';
import { reauthenticationRequired } from '../../platform/access/actor';
import type { Member } from '../member';
import {
  contentRefused,
  emailTaken,
  lastAdmin,
  lastWayToSignIn,
  noSuchUser,
  nothingToAccept,
  usernameTaken,
} from '../user-faults';
import { PlacedAddress, UserChanges } from '../user.dto';
import { UserView } from '../user.view';
import { AccountExportView } from './account-export.view';
import { OwnAccountService } from './own-account.service';

@ApiTags('users')
@Controller('users/me')
export class OwnAccountController {
  constructor(private readonly account: OwnAccountService) {}

  @Get()
  @Endpoint({
    id: 'getMe',
    summary: { en: 'Read my account', zh: '查看我的账号' },
    description: 'The reply has `urgent` when something needs attention.',
    access: { role: 'member', scope: 'profile:read' },
    reply: UserView,
  })
  show(@CurrentCaller() member: Member): Outcome<UserView> {
    return this.account.show(member, member.user);
  }

  @Patch()
  @Endpoint({
    id: 'updateMe',
    summary: { en: 'Edit my account', zh: '修改我的账号' },
    description:
      'Fields left out stay as they are. A mini-program sends POST with `X-HTTP-Method-Override: PATCH`.',
    access: { role: 'member', scope: 'profile:write' },
    reply: UserView,
    errors: [
      emailTaken,
      usernameTaken,
      contentRefused,
      reauthenticationRequired,
      lastWayToSignIn,
      noSuchUser,
    ],
  })
  update(@CurrentCaller() member: Member, @Body() changes: UserChanges): Promise<Outcome<UserView>> {
    return this.account.update(member, changes);
  }

  @Delete()
  @Endpoint({
    id: 'deleteMe',
    summary: { en: 'Delete my account for good', zh: '永久注销我的账号' },
    access: { role: 'member', recent: true },
    reply: null,
    errors: [lastAdmin, noSuchUser],
  })
  delete(@CurrentCaller() member: Member): Promise<void> {
    return this.account.delete(member);
  }

  @Post('email/accept')
  @Endpoint({
    id: 'acceptMyAddress',
    summary: { en: 'Accept an address that staff put on my account', zh: '接受工作人员为我添加的邮箱' },
    description: '`urgent` has `email-unaccepted` while there is one.',
    access: { role: 'member', recent: true },
    reply: UserView,
    errors: [nothingToAccept, noSuchUser],
  })
  acceptAddress(
    @CurrentCaller() member: Member,
    @Body() { email }: PlacedAddress,
  ): Promise<Outcome<UserView>> {
    return this.account.answerPlacedAddress(member, email, true);
  }

  @Post('email/refuse')
  @Endpoint({
    id: 'refuseMyAddress',
    summary: { en: 'Refuse an address that staff put on my account', zh: '拒绝工作人员为我添加的邮箱' },
    description: 'A password that was set through it goes too, which ends every session.',
    access: { role: 'member', recent: true },
    reply: UserView,
    errors: [nothingToAccept, lastWayToSignIn, noSuchUser],
  })
  refuseAddress(
    @CurrentCaller() member: Member,
    @Body() { email }: PlacedAddress,
  ): Promise<Outcome<UserView>> {
    return this.account.answerPlacedAddress(member, email, false);
  }

  @Get('export')
  @Endpoint({
    id: 'exportMe',
    summary: { en: 'Export all that is stored about me', zh: '导出我的全部数据' },
    access: { role: 'member' },
    reply: AccountExportView,
    errors: [noSuchUser],
  })
  export(@CurrentCaller() member: Member): Promise<AccountExportView> {
    return this.account.export(member);
  }
}
