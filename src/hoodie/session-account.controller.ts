import { Body, Controller, Delete, Get, Patch, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { RegistrationService } from '../auth/sign-in/registration.service';
import { CurrentCaller, CurrentVisitor, Endpoint } from '../http/endpoint';
import { created, type Outcome } from '../http/reply/outcome';
import { reauthenticationRequired, type Visitor } from '../platform/access/actor';
import type { Member } from '../users/member';
import { OwnAccountService } from '../users/own-account/own-account.service';
import { ProfileDocument } from '../users/profile.dto';
import { type Profile, ProfilesService, profileTooLarge } from '../users/profiles.service';
import {
  contentRefused,
  emailTaken,
  lastAdmin,
  lastWayToSignIn,
  noSuchUser,
  usernameTaken,
} from '../users/user-faults';
import { UserView } from '../users/user.view';
import { SessionAccountService } from './session-account.service';
import { HoodieAccountChanges, HoodieSignUp } from './session.dto';

@ApiTags('hoodie')
@Controller('session/account')
export class SessionAccountController {
  constructor(
    private readonly registration: RegistrationService,
    private readonly account: OwnAccountService,
    private readonly sessionAccount: SessionAccountService,
    private readonly profiles: ProfilesService,
  ) {}

  @Put()
  @Endpoint({
    id: 'hoodieSignUp',
    summary: { en: 'Sign up', zh: '注册' },
    access: 'public',
    refusesCredentials: true,
    reply: UserView,
    statuses: [201],
    errors: [emailTaken, usernameTaken, profileTooLarge],
  })
  async signUp(
    @CurrentVisitor() visitor: Visitor,
    @Body() account: HoodieSignUp,
  ): Promise<Outcome<UserView>> {
    return created(await this.registration.register({ visitor }, account), '/session/account');
  }

  @Get()
  @Endpoint({
    id: 'hoodieGetAccount',
    summary: { en: 'Read my account', zh: '查看我的账号' },
    access: { role: 'member', scope: 'profile:read' },
    reply: UserView,
  })
  show(@CurrentCaller() member: Member): Outcome<UserView> {
    return this.account.show(member, member.user);
  }

  @Patch()
  @Endpoint({
    id: 'hoodieUpdateAccount',
    summary: { en: 'Edit my account or password', zh: '修改我的账号或密码' },
    access: { role: 'member', scope: 'profile:write' },
    reply: UserView,
    errors: [
      emailTaken,
      usernameTaken,
      contentRefused,
      reauthenticationRequired,
      lastWayToSignIn,
      profileTooLarge,
      noSuchUser,
    ],
  })
  update(@CurrentCaller() member: Member, @Body() changes: HoodieAccountChanges): Promise<Outcome<UserView>> {
    return this.sessionAccount.update(member, changes);
  }

  @Delete()
  @Endpoint({
    id: 'hoodieDeleteAccount',
    summary: { en: 'Delete my account for good', zh: '永久注销我的账号' },
    access: { role: 'member', recent: true },
    reply: null,
    errors: [lastAdmin, noSuchUser],
  })
  delete(@CurrentCaller() member: Member): Promise<void> {
    return this.account.delete(member);
  }

  @Get('profile')
  @Endpoint({
    id: 'getMyProfile',
    summary: { en: 'Read my free-form profile', zh: '查看我的个人资料' },
    access: { role: 'member', scope: 'profile:read' },
    reply: ProfileDocument,
    errors: [noSuchUser],
  })
  showProfile(@CurrentCaller() member: Member): Promise<Profile> {
    return this.profiles.read(member.userId);
  }

  @Patch('profile')
  @Endpoint({
    id: 'updateMyProfile',
    summary: { en: 'Edit my free-form profile', zh: '修改我的个人资料' },
    access: { role: 'member', scope: 'profile:write' },
    reply: ProfileDocument,
    errors: [profileTooLarge, noSuchUser],
  })
  updateProfile(@CurrentCaller() member: Member, @Body() patch: ProfileDocument): Promise<Profile> {
    return this.account.updateProfile(member, patch);
  }
}
