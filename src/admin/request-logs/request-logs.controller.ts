import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import type { Feed } from '../../http/lists/feed';
import type { Caller } from '../../platform/access/actor';
import { RequestLogQuery, RequestLogView } from './request-log.dto';
import { noSuchRequestLog, RequestLogsService } from './request-logs.service';

@ApiTags('admin')
@Controller('request-logs')
export class RequestLogsController {
  constructor(private readonly logs: RequestLogsService) {}

  @Get()
  @Endpoint({
    id: 'listRequestLogs',
    summary: { en: 'List recent calls', zh: '查看最近的请求日志' },
    description: 'Members see their own, and staff see all.',
    access: { role: 'member', scope: 'logs:read' },
    reply: [RequestLogView],
  })
  list(@CurrentCaller() caller: Caller, @Query() query: RequestLogQuery): Promise<Feed<RequestLogView>> {
    return this.logs.list(caller, query);
  }

  @Get(':requestId')
  @Endpoint({
    id: 'getRequestLog',
    summary: { en: 'Look a call up by its request id', zh: '按请求编号查询日志' },
    access: { role: 'member', scope: 'logs:read' },
    reply: RequestLogView,
    errors: [noSuchRequestLog],
  })
  show(@CurrentCaller() caller: Caller, @Param('requestId') requestId: string): Promise<RequestLogView> {
    return this.logs.show(caller, requestId);
  }
}
