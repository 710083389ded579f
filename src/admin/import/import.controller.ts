import { Readable } from 'node:stream';
import { Body, Controller, Post, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AskedDownload, CurrentCaller, Endpoint } from '../../http/endpoint';
import { fileTooLarge } from '../../http/request/request-faults';
import { EXPORT_TYPES, spreadsheetFile } from '../../http/spreadsheets/spreadsheet-file';
import type { Caller } from '../../platform/access/actor';
import { WRITES_ACCOUNTS } from '../access-rules';
import { tooManyRows } from './import-faults';
import { ImportRequest } from './import.dto';
import { ImportService } from './import.service';
import { ColumnsView, ImportReport } from './import.view';

@ApiTags('admin')
@Controller('account-imports')
export class ImportController {
  constructor(private readonly imports: ImportService) {}

  @Post()
  @Endpoint({
    id: 'importAccounts',
    summary: { en: 'Import a member list', zh: '导入会员名单' },
    description:
      'Rows match accounts by id or address, and an empty cell erases nothing. It never sets a role or a password. As CSV, the reply is the rejected rows with their reasons.',
    access: WRITES_ACCOUNTS,
    file: true,
    reply: ImportReport,
    downloads: { csv: EXPORT_TYPES.csv },
    errors: [tooManyRows, fileTooLarge],
  })
  async import(
    @CurrentCaller() staff: Caller,
    @Body() request: ImportRequest,
    @AskedDownload() format: 'csv' | null,
  ): Promise<ImportReport | StreamableFile> {
    const imported = await this.imports.importSent(staff, request);
    return format
      ? spreadsheetFile('rejected', format, Readable.from([imported.rejectedRows()]))
      : imported.report;
  }

  @Post('columns')
  @Endpoint({
    id: 'readImportColumns',
    summary: { en: "See how a list's columns would be read", zh: '查看名单各列的识别结果' },
    description: 'Also for a list that an import refuses until `columns` is given.',
    access: WRITES_ACCOUNTS,
    file: true,
    reply: ColumnsView,
    errors: [tooManyRows, fileTooLarge],
  })
  survey(@CurrentCaller() staff: Caller, @Body() request: ImportRequest): Promise<ColumnsView> {
    return this.imports.surveySent(staff, request);
  }
}
