import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import { Page, PageQuery } from '../../http/lists/page';
import type { SignedInRule } from '../../http/route-rules';
import type { Caller } from '../../platform/access/actor';
import type { Member } from '../../users/member';
import { lastWayToSignIn, noSuchUser } from '../../users/user-faults';
import { NewPasskey, PasskeyName, PasskeyOptionsView, PasskeyView } from './passkey.dto';
import { badPasskey, noSuchPasskey, PasskeysService, tooManyPasskeys } from './passkeys.service';
import { passkeysOff } from './relying-party';

const OWN: SignedInRule = { role: 'member' };
const RECENT: SignedInRule = { role: 'member', recent: true };

@ApiTags('auth')
@Controller('users/me/passkeys')
export class PasskeysController {
  constructor(private readonly passkeys: PasskeysService) {}

  @Get()
  @Endpoint({
    id: 'listMyPasskeys',
    summary: { en: 'List my passkeys', zh: '查看我的通行密钥' },
    access: OWN,
    reply: [PasskeyView],
  })
  list(@CurrentCaller() caller: Caller, @Query() query: PageQuery): Promise<Page<PasskeyView>> {
    return this.passkeys.list(caller, query);
  }

  @Post('options')
  @Endpoint({
    id: 'beginPasskey',
    summary: { en: 'Begin to add a passkey', zh: '开始添加通行密钥' },
    description: 'Give `data` to `navigator.credentials.create`, on a page under PUBLIC_URL.',
    access: RECENT,
    reply: PasskeyOptionsView,
    errors: [passkeysOff],
  })
  options(@CurrentCaller() member: Member): Promise<PasskeyOptionsView> {
    return this.passkeys.options(member);
  }

  @Post()
  @Endpoint({
    id: 'addPasskey',
    summary: { en: 'Add the passkey that the browser made', zh: '添加通行密钥' },
    access: RECENT,
    reply: PasskeyView,
    statuses: [201],
    errors: [badPasskey, tooManyPasskeys, passkeysOff, noSuchUser],
  })
  add(@CurrentCaller() caller: Caller, @Body() passkey: NewPasskey): Promise<PasskeyView> {
    return this.passkeys.add(caller, passkey);
  }

  @Patch(':id')
  @Endpoint({
    id: 'renamePasskey',
    summary: { en: 'Name a passkey', zh: '重命名通行密钥' },
    access: OWN,
    reply: PasskeyView,
    errors: [noSuchPasskey],
  })
  rename(
    @CurrentCaller() caller: Caller,
    @Param('id') id: string,
    @Body() { name }: PasskeyName,
  ): Promise<PasskeyView> {
    return this.passkeys.rename(caller, id, name);
  }

  @Delete(':id')
  @Endpoint({
    id: 'removePasskey',
    summary: { en: 'Remove a passkey', zh: '删除通行密钥' },
    access: RECENT,
    reply: null,
    errors: [noSuchPasskey, lastWayToSignIn, noSuchUser],
  })
  remove(@CurrentCaller() caller: Caller, @Param('id') id: string): Promise<void> {
    return this.passkeys.remove(caller, id);
  }
}
