import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { weakPassword } from '../auth/passwords/password-policy';
import { CurrentCaller, CurrentVisitor, Endpoint } from '../http/endpoint';
import type { Page } from '../http/lists/page';
import { created, type Outcome } from '../http/reply/outcome';
import type { Caller, Visitor } from '../platform/access/actor';
import { emailTaken, noSuchUser } from '../users/user-faults';
import { DecisionsService } from './decisions.service';
import { nothingToConfirm } from './handlers/confirmation.handler';
import { OpeningService } from './opening.service';
import { ProofsService } from './proofs.service';
import {
  CLOSED_FAULTS,
  codeExpired,
  noSuchRequest,
  tooManyMails,
  unknownRequestType,
  wrongToken,
} from './request-faults';
import { Approval, Completion, NewRequest, Rejection, RequestQuery } from './request.dto';
import { RequestView } from './request.view';
import { RequestsService } from './requests.service';

@ApiTags('requests')
@Controller('requests')
export class RequestsController {
  constructor(
    private readonly requests: RequestsService,
    private readonly opening: OpeningService,
    private readonly proofs: ProofsService,
    private readonly decisions: DecisionsService,
  ) {}

  @Post()
  @Endpoint({
    id: 'createRequest',
    summary: {
      en: 'Ask for a reset, reminder, confirmation or upgrade',
      zh: '申请重置密码、找回用户名、验证邮箱、入会或续费',
    },
    description:
      'A reset or reminder answers the same whether or not the address is known. A repeat within a minute returns the first request.',
    access: 'optional',
    reply: RequestView,
    statuses: [201],
    errors: [unknownRequestType, nothingToConfirm, tooManyMails, noSuchUser],
  })
  async create(
    @CurrentVisitor() visitor: Visitor,
    @CurrentCaller() caller: Caller | null,
    @Body() input: NewRequest,
  ): Promise<Outcome<RequestView>> {
    const request = await this.opening.ask(visitor, caller, input);
    return created(request, `/requests/${request.id}`);
  }

  @Get()
  @Endpoint({
    id: 'listRequests',
    summary: { en: 'List requests', zh: '列出申请' },
    description: 'Members see their own, and staff see all.',
    access: { role: 'member', scope: 'requests:read' },
    reply: [RequestView],
  })
  list(@CurrentCaller() caller: Caller, @Query() query: RequestQuery): Promise<Page<RequestView>> {
    return this.requests.list(caller, query);
  }

  @Get(':id')
  @Endpoint({
    id: 'getRequest',
    summary: { en: 'Read a request, and how its mail fared', zh: '查看申请及邮件发送情况' },
    access: { role: 'member', scope: 'requests:read' },
    reply: RequestView,
    errors: [noSuchRequest],
  })
  show(@CurrentCaller() caller: Caller, @Param('id') id: string): Promise<RequestView> {
    return this.requests.show(caller, id);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteRequest',
    summary: { en: 'Delete a request', zh: '删除申请' },
    access: { role: 'admin', scope: 'requests:write' },
    reply: null,
    errors: [noSuchRequest],
  })
  delete(@CurrentCaller() caller: Caller, @Param('id') id: string): Promise<void> {
    return this.requests.delete(caller, id);
  }

  @Post(':id/complete')
  @Endpoint({
    id: 'completeRequest',
    summary: { en: "Finish a request with its mail's token or code", zh: '用邮件中的令牌或验证码完成申请' },
    description: 'A refused password spends nothing.',
    access: 'optional',
    reply: RequestView,
    errors: [...CLOSED_FAULTS, wrongToken, codeExpired, weakPassword, emailTaken],
  })
  complete(
    @CurrentVisitor() visitor: Visitor,
    @CurrentCaller() caller: Caller | null,
    @Param('id') id: string,
    @Body() completion: Completion,
  ): Promise<RequestView> {
    return this.proofs.complete(visitor, caller, id, completion);
  }

  @Post(':id/approve')
  @Endpoint({
    id: 'approveRequest',
    summary: { en: 'Approve an upgrade', zh: '批准入会或续费申请' },
    access: { role: 'staff', scope: 'requests:write' },
    reply: RequestView,
    errors: CLOSED_FAULTS,
  })
  approve(
    @CurrentCaller() caller: Caller,
    @Param('id') id: string,
    @Body() approval: Approval,
  ): Promise<RequestView> {
    return this.decisions.decideOne(caller, id, { ...approval, decision: 'approve' });
  }

  @Post(':id/reject')
  @Endpoint({
    id: 'rejectRequest',
    summary: { en: 'Reject an upgrade', zh: '拒绝入会或续费申请' },
    access: { role: 'staff', scope: 'requests:write' },
    reply: RequestView,
    errors: CLOSED_FAULTS,
  })
  reject(
    @CurrentCaller() caller: Caller,
    @Param('id') id: string,
    @Body() rejection: Rejection,
  ): Promise<RequestView> {
    return this.decisions.decideOne(caller, id, { ...rejection, decision: 'reject' });
  }
}
