import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentMachine, Endpoint } from '../../http/endpoint';
import { Page, PageQuery } from '../../http/lists/page';
import type { SignedInRule } from '../../http/route-rules';
import type { Machine } from '../../platform/access/actor';
import { MEMBERS_READ } from '../../platform/access/scopes';
import { MemberClaimsView } from './member.view';
import { MembersService, noSuchMember } from './members.service';

const PARTNER: SignedInRule = { role: 'member', scope: MEMBERS_READ, machines: 'only' };

@ApiTags('oauth')
@Controller('members')
export class MembersController {
  constructor(private readonly members: MembersService) {}

  @Get()
  @Endpoint({
    id: 'listMembers',
    summary: { en: 'List the members who have allowed this client', zh: '列出已授权此应用的用户' },
    description: 'Whoever is missing has been suspended, deleted or merged, or has withdrawn their grant.',
    access: PARTNER,
    reply: [MemberClaimsView],
  })
  list(@CurrentMachine() client: Machine, @Query() query: PageQuery): Promise<Page<MemberClaimsView>> {
    return this.members.list(client, query);
  }

  @Get(':sub')
  @Endpoint({
    id: 'getMember',
    summary: { en: 'Read what a member has allowed this client', zh: '查看某位用户授权给此应用的信息' },
    access: PARTNER,
    reply: MemberClaimsView,
    errors: [noSuchMember],
  })
  show(@CurrentMachine() client: Machine, @Param('sub') sub: string): Promise<MemberClaimsView> {
    return this.members.show(client, sub);
  }
}
