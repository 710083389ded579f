import { Controller, Delete, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Page } from '../../http/lists/page';
import type { Caller } from '../../platform/access/actor';
import { GrantQuery } from './grant-query.dto';
import { GrantView } from './grant.view';
import { GrantsService, noSuchGrant } from './grants.service';

@ApiTags('oauth')
@Controller('users/me/grants')
export class GrantsController {
  constructor(private readonly grants: GrantsService) {}

  @Get()
  @Endpoint({
    id: 'listMyGrants',
    summary: { en: 'List the apps that I have authorised', zh: '查看我已授权的应用' },
    access: { role: 'member' },
    reply: [GrantView],
  })
  list(@CurrentCaller() caller: Caller, @Query() query: GrantQuery): Promise<Page<GrantView>> {
    return this.grants.list(caller, query);
  }

  @Delete(':id')
  @Endpoint({
    id: 'revokeGrant',
    summary: { en: "Revoke an app's access, and all its tokens", zh: '撤销对应用的授权及其全部令牌' },
    access: { role: 'member' },
    reply: null,
    errors: [noSuchGrant],
  })
  revoke(@CurrentCaller() caller: Caller, @Param('id') id: string): Promise<void> {
    return this.grants.revoke(caller, id);
  }
}
