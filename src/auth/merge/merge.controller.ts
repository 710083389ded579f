import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Caller } from '../../platform/access/actor';
import { profileTooLarge } from '../../users/profiles.service';
import { lastAdmin, noSuchUser } from '../../users/user-faults';
import { MergeView, OtherAccount } from './merge.dto';
import { OwnMergeService, sameAccount } from './own-merge.service';

@ApiTags('auth')
@Controller('users/me/merge')
export class MergeController {
  constructor(private readonly merges: OwnMergeService) {}

  @Post()
  @Endpoint({
    id: 'mergeAccounts',
    summary: { en: 'Fold my other account into this one', zh: '把我的另一个账号合并到此账号' },
    description: 'This account keeps its id and role, and wins every conflict. The other ceases to exist.',
    access: { role: 'member', recent: true },
    reply: MergeView,
    errors: [sameAccount, lastAdmin, profileTooLarge, noSuchUser],
  })
  merge(@CurrentCaller() caller: Caller, @Body() { token }: OtherAccount): Promise<MergeView> {
    return this.merges.merge(caller, token);
  }
}
