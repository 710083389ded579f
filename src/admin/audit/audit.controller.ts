import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '../../http/endpoint';
import type { Feed } from '../../http/lists/feed';
import { AuditEventView, AuditQuery } from './audit-event.dto';
import { AuditService } from './audit.service';

@ApiTags('admin')
@Controller('audit-events')
export class AuditController {
  constructor(private readonly audit: AuditService) {}

  @Get()
  @Endpoint({
    id: 'listAuditEvents',
    summary: { en: 'Read the audit trail', zh: '查看审计记录' },
    access: { role: 'staff', scope: 'audit:read' },
    reply: [AuditEventView],
  })
  list(@Query() query: AuditQuery): Promise<Feed<AuditEventView>> {
    return this.audit.list(query);
  }
}
