import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../http/endpoint';
import { TallyView } from '../http/lists/many-at-once';
import { PreviewView } from '../memberships/membership.dto';
import type { Caller } from '../platform/access/actor';
import { DecisionsService } from './decisions.service';
import { Decisions } from './request.dto';

@ApiTags('requests')
@Controller('request-decisions')
export class DecisionsController {
  constructor(private readonly decisions: DecisionsService) {}

  @Post()
  @Endpoint({
    id: 'decideRequests',
    summary: { en: 'Approve or reject up to 1,000 requests', zh: '批量批准或拒绝申请' },
    access: { role: 'staff', scope: 'requests:write' },
    reply: TallyView,
  })
  decide(@CurrentCaller() staff: Caller, @Body() decisions: Decisions): Promise<TallyView> {
    return this.decisions.decideAll(staff, decisions);
  }

  @Post('preview')
  @Endpoint({
    id: 'previewRequestDecisions',
    summary: { en: 'See what approving them would do', zh: '预览批量批准的结果' },
    access: { role: 'staff', scope: 'accounts:read' },
    reply: PreviewView,
  })
  preview(@CurrentCaller() staff: Caller, @Body() decisions: Decisions): Promise<PreviewView> {
    return this.decisions.preview(staff, decisions);
  }
}
