import { Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import { Page, PageQuery } from '../../http/lists/page';
import type { SignedInRule } from '../../http/route-rules';
import type { Caller } from '../../platform/access/actor';
import { backupRunning } from '../backup/scheduled-backups';
import { FailedJobsService, noSuchJob } from './failed-jobs.service';
import { SystemService } from './system.service';
import { BackupView, FailedJobView, FindingsView, SystemView } from './system.view';

const ADMIN: SignedInRule = { role: 'admin' };

@ApiTags('health')
@Controller('system')
export class SystemController {
  constructor(
    private readonly system: SystemService,
    private readonly jobs: FailedJobsService,
  ) {}

  @Get()
  @Endpoint({
    id: 'getSystem',
    summary: {
      en: 'Read the version, the last backup and how jobs fare',
      zh: '查看版本、最近备份和任务状态',
    },
    access: ADMIN,
    reply: SystemView,
  })
  describe(): Promise<SystemView> {
    return this.system.describe();
  }

  @Get('findings')
  @Endpoint({
    id: 'getSystemFindings',
    summary: { en: "Run the doctor's checks", zh: '运行系统自检' },
    access: ADMIN,
    reply: FindingsView,
  })
  findings(): Promise<FindingsView> {
    return this.system.findings();
  }

  @Post('backups')
  @Endpoint({
    id: 'startBackup',
    summary: { en: 'Start a backup now', zh: '立即备份' },
    description: 'It goes where the scheduled ones go. `GET /system` shows how it ends.',
    access: ADMIN,
    reply: BackupView,
    statuses: [201],
    errors: [backupRunning],
  })
  backUp(@CurrentCaller() admin: Caller): Promise<BackupView> {
    return this.system.backUp(admin);
  }

  @Get('jobs')
  @Endpoint({
    id: 'listFailedJobs',
    summary: { en: 'List mail and jobs that have failed', zh: '查看失败的邮件和任务' },
    description: 'The newest first.',
    access: ADMIN,
    reply: [FailedJobView],
  })
  listJobs(@Query() query: PageQuery): Promise<Page<FailedJobView>> {
    return this.jobs.list(query);
  }

  @Post('jobs/retry')
  @Endpoint({
    id: 'retryFailedJobs',
    summary: { en: 'Try them all again now', zh: '全部重试' },
    access: ADMIN,
    reply: null,
  })
  retryAll(@CurrentCaller() admin: Caller): Promise<void> {
    return this.jobs.retry(admin, null);
  }

  @Post('jobs/:id/retry')
  @Endpoint({
    id: 'retryFailedJob',
    summary: { en: 'Try one again now', zh: '重试该任务' },
    access: ADMIN,
    reply: null,
    errors: [noSuchJob],
  })
  retry(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<void> {
    return this.jobs.retry(admin, id);
  }

  @Delete('jobs/:id')
  @Endpoint({
    id: 'discardFailedJob',
    summary: { en: 'Give one up', zh: '放弃该任务' },
    access: ADMIN,
    reply: null,
    errors: [noSuchJob],
  })
  discard(@CurrentCaller() admin: Caller, @Param('id') id: string): Promise<void> {
    return this.jobs.discard(admin, id);
  }
}
