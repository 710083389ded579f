import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, Endpoint } from '../../http/endpoint';
import { fileTooLarge } from '../../http/request/request-faults';
import type { Caller } from '../../platform/access/actor';
import { WRITES_ACCOUNTS } from '../access-rules';
import { tooManyRows } from './import-faults';
import { ImportReport, ImportRequest } from './import.dto';
import { ImportService } from './import.service';

@ApiTags('admin')
@Controller('account-imports')
export class ImportController {
  constructor(private readonly imports: ImportService) {}

  @Post()
  @Endpoint({
    id: 'importAccounts',
    summary: { en: 'Import a member list', zh: '导入会员名单' },
    description:
      'Rows match accounts by address, and an empty cell erases nothing. It never sets a role or a password.',
    access: WRITES_ACCOUNTS,
    file: true,
    reply: ImportReport,
    errors: [tooManyRows, fileTooLarge],
  })
  import(@CurrentCaller() staff: Caller, @Body() request: ImportRequest): Promise<ImportReport> {
    return this.imports.importSent(staff, request);
  }
}
