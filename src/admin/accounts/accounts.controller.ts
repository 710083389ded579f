import {
  Body,
  Controller,
  Delete,
  Get,
  Param,
  Patch,
  Post,
  Query,
  type StreamableFile,
} from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AskedDownload, CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import { created, type Outcome } from '../../http/reply/outcome';
import { EXPORT_TYPES, type ExportFormat } from '../../http/spreadsheets/spreadsheet-file';
import { reauthenticationRequired } from '../../platform/access/actor';
import { DirectoryService } from '../../users/directory/directory.service';
import { UserQuery } from '../../users/directory/user-query.dto';
import type { Member } from '../../users/member';
import { ProfileDocument } from '../../users/profile.dto';
import { type Profile, ProfilesService, profileTooLarge } from '../../users/profiles.service';
import { emailTaken, lastAdmin, lastWayToSignIn, noSuchUser, usernameTaken } from '../../users/user-faults';
import { UserView } from '../../users/user.view';
import { READS_ACCOUNTS, WRITES_ACCOUNTS } from '../access-rules';
import { AccountExportService } from '../export/account-export.service';
import { AccountChanges, AccountDetails } from './account.dto';
import { AccountsService } from './accounts.service';

@ApiTags('admin')
@Controller('accounts')
export class AccountsController {
  constructor(
    private readonly accounts: AccountsService,
    private readonly directory: DirectoryService,
    private readonly exports: AccountExportService,
    private readonly profiles: ProfilesService,
  ) {}

  @Get()
  @Endpoint({
    id: 'listAccounts',
    summary: { en: 'List, search or export accounts', zh: '列出、搜索或导出账号' },
    access: READS_ACCOUNTS,
    reply: [UserView],
    downloads: EXPORT_TYPES,
  })
  list(
    @CurrentCaller() staff: Member,
    @Query() query: UserQuery,
    @AskedDownload() format: ExportFormat | null,
  ): Promise<Page<UserView> | StreamableFile> {
    return format ? this.exports.export(staff, query, format) : this.directory.list(staff, query);
  }

  @Post()
  @Endpoint({
    id: 'createAccount',
    summary: { en: 'Create an account', zh: '创建账号' },
    description:
      'Its address gets a confirmation mail. With no password, the member sets one by asking for a reset.',
    access: WRITES_ACCOUNTS,
    reply: UserView,
    statuses: [201],
    errors: [emailTaken, usernameTaken, profileTooLarge, reauthenticationRequired],
  })
  async create(@CurrentCaller() staff: Member, @Body() details: AccountDetails): Promise<Outcome<UserView>> {
    const user = await this.accounts.create(staff, details);
    return created(user, `/accounts/${user.id}`);
  }

  @Get(':id')
  @Endpoint({
    id: 'getAccount',
    summary: { en: 'Read an account', zh: '查看账号' },
    access: READS_ACCOUNTS,
    reply: UserView,
    errors: [noSuchUser],
  })
  show(@Param('id') id: string): Promise<UserView> {
    return this.accounts.show(id);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateAccount',
    summary: { en: 'Edit, suspend or promote an account', zh: '修改、停用账号或更改角色' },
    description:
      'Staff manage members. Only admins change roles or act on staff and admins. An address, a password or a higher role needs a recent sign-in.',
    access: WRITES_ACCOUNTS,
    reply: UserView,
    errors: [
      noSuchUser,
      emailTaken,
      usernameTaken,
      lastAdmin,
      lastWayToSignIn,
      reauthenticationRequired,
      profileTooLarge,
    ],
  })
  update(
    @CurrentCaller() staff: Member,
    @Param('id') id: string,
    @Body() changes: AccountChanges,
  ): Promise<UserView> {
    return this.accounts.update(staff, id, changes);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteAccount',
    summary: { en: 'Delete an account for good', zh: '永久删除账号' },
    access: WRITES_ACCOUNTS,
    reply: null,
    errors: [noSuchUser, lastAdmin, reauthenticationRequired],
  })
  delete(@CurrentCaller() staff: Member, @Param('id') id: string): Promise<void> {
    return this.accounts.delete(staff, id);
  }

  @Get(':id/profile')
  @Endpoint({
    id: 'getAccountProfile',
    summary: { en: "Read an account's profile", zh: '查看账号的个人资料' },
    access: READS_ACCOUNTS,
    reply: ProfileDocument,
    errors: [noSuchUser],
  })
  showProfile(@Param('id') id: string): Promise<Profile> {
    return this.profiles.read(id);
  }

  @Patch(':id/profile')
  @Endpoint({
    id: 'updateAccountProfile',
    summary: { en: "Edit an account's profile", zh: '修改账号的个人资料' },
    access: WRITES_ACCOUNTS,
    reply: ProfileDocument,
    errors: [noSuchUser, profileTooLarge],
  })
  updateProfile(
    @CurrentCaller() staff: Member,
    @Param('id') id: string,
    @Body() patch: ProfileDocument,
  ): Promise<Profile> {
    return this.accounts.updateProfile(staff, id, patch);
  }

  @Delete(':id/second-factor')
  @Endpoint({
    id: 'deleteAccountSecondFactor',
    summary: { en: "Clear an account's second factor", zh: '清除账号的两步验证' },
    access: { role: 'admin', recent: true },
    reply: null,
    errors: [noSuchUser],
  })
  clearSecondFactor(@CurrentCaller() admin: Member, @Param('id') id: string): Promise<void> {
    return this.accounts.clearSecondFactor(admin, id);
  }

  @Delete(':id/avatar')
  @Endpoint({
    id: 'deleteAccountAvatar',
    summary: { en: "Remove an account's avatar", zh: '删除账号的头像' },
    access: WRITES_ACCOUNTS,
    reply: null,
    errors: [noSuchUser],
  })
  removeAvatar(@CurrentCaller() staff: Member, @Param('id') id: string): Promise<void> {
    return this.accounts.removeAvatar(staff, id);
  }
}
