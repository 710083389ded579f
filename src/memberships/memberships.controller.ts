import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../http/endpoint';
import { TallyView } from '../http/lists/many-at-once';
import { Page, PageQuery } from '../http/lists/page';
import type { Caller } from '../platform/access/actor';
import { noSuchUser } from '../users/user-faults';
import { MembershipGrant, PeriodView, PreviewView } from './membership.dto';
import { RenewalsService } from './renewals.service';

@ApiTags('memberships')
@Controller()
export class MembershipsController {
  constructor(private readonly renewals: RenewalsService) {}

  @Get('users/me/memberships')
  @Endpoint({
    id: 'listMyMemberships',
    summary: { en: 'List the periods of my membership', zh: '查看我的会员记录' },
    access: { role: 'member', scope: 'profile:read' },
    reply: [PeriodView],
    errors: [noSuchUser],
  })
  listOwn(@CurrentCaller() { userId }: Caller, @Query() query: PageQuery): Promise<Page<PeriodView>> {
    return this.renewals.periodsOf(userId, query);
  }

  @Get('accounts/:id/memberships')
  @Endpoint({
    id: 'listAccountMemberships',
    summary: { en: "List the periods of an account's membership", zh: '查看账号的会员记录' },
    access: { role: 'staff', scope: 'accounts:read' },
    reply: [PeriodView],
    errors: [noSuchUser],
  })
  list(@Param('id') id: string, @Query() query: PageQuery): Promise<Page<PeriodView>> {
    return this.renewals.periodsOf(id, query);
  }

  @Post('membership-grants')
  @Endpoint({
    id: 'grantMemberships',
    summary: { en: 'Grant or renew up to 1,000 memberships', zh: '批量开通会员或续费' },
    description: 'Each call adds a term, so send an `Idempotency-Key`. The members are told.',
    access: { role: 'staff', scope: 'accounts:write' },
    reply: TallyView,
  })
  grant(@CurrentCaller() staff: Caller, @Body() grant: MembershipGrant): Promise<TallyView> {
    return this.renewals.grant(staff, grant);
  }

  @Post('membership-grants/preview')
  @Endpoint({
    id: 'previewMembershipGrants',
    summary: { en: 'See what a grant would do', zh: '预览批量开通的结果' },
    access: { role: 'staff', scope: 'accounts:read' },
    reply: PreviewView,
  })
  preview(@CurrentCaller() staff: Caller, @Body() grant: MembershipGrant): Promise<PreviewView> {
    return this.renewals.previewGrant(staff, grant);
  }
}
