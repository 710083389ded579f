import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Caller } from '../../platform/access/actor';
import { Events } from '../../platform/events/events';
import { DirectoryService } from '../../users/directory/directory.service';
import type { UserQuery } from '../../users/directory/user-query.dto';
import type { User } from '../../users/user.entity';
import { type Batches, writeCsv } from '../spreadsheets/write-csv';
import { writeXlsx, XLSX_TYPE } from '../spreadsheets/write-xlsx';

const BATCH = 1000;

export const EXPORT_TYPES = { csv: 'text/csv', xlsx: XLSX_TYPE };
export type ExportFormat = keyof typeof EXPORT_TYPES;

/** Named as the import reads them. */
const COLUMNS: Readonly<Record<string, (user: User) => string | boolean | Date | null>> = {
  id: (user) => user.id,
  email: (user) => user.email,
  name: (user) => user.name,
  surname: (user) => user.surname,
  username: (user) => user.username,
  membershipTier: (user) => user.membershipTier,
  membershipExpiresAt: (user) => user.membershipExpiresAt,
  emailVerified: (user) => user.emailVerified,
  uclEmail: (user) => user.uclEmail,
  uclExpiresAt: (user) => user.uclExpiresAt,
  role: (user) => user.role,
  status: (user) => user.status,
  locale: (user) => user.locale,
  createdAt: (user) => user.createdAt,
};

@Injectable()
export class AccountExportService {
  constructor(
    private readonly database: DataSource,
    private readonly directory: DirectoryService,
    private readonly events: Events,
  ) {}

  /** The ids are read first and the rows in batches, so that a slow download holds no database connection. */
  async export(staff: Caller, query: UserQuery, format: ExportFormat): Promise<StreamableFile> {
    const ids = await this.directory.idsMatching(query);
    await this.events.audit(this.database.manager, staff, 'accounts.exported', null, {
      format,
      rows: ids.length,
      filters: Object.keys(query),
    });
    const write = format === 'csv' ? writeCsv : writeXlsx;
    return new StreamableFile(Readable.from(write(this.batchesOf(ids)), { objectMode: false }), {
      type: format === 'csv' ? `${EXPORT_TYPES.csv}; charset=utf-8` : EXPORT_TYPES.xlsx,
      disposition: `attachment; filename="accounts-${new Date().toISOString().slice(0, 10)}.${format}"`,
    });
  }

  private async *batchesOf(ids: string[]): Batches {
    yield [Object.keys(COLUMNS)];
    for (let start = 0; start < ids.length; start += BATCH) {
      const users = await this.directory.inOrder(ids.slice(start, start + BATCH));
      yield users.map((user) => Object.values(COLUMNS).map((read) => asText(read(user))));
    }
  }
}

function asText(value: string | boolean | Date | null): string | null {
  return value instanceof Date ? value.toISOString() : (value?.toString() ?? null);
}
