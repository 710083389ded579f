import { Injectable, StreamableFile } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type ExportFormat, spreadsheetFile } from '../../http/spreadsheets/spreadsheet-file';
import type { Batches } from '../../http/spreadsheets/write-csv';
import type { Caller } from '../../platform/access/actor';
import { Events } from '../../platform/events/events';
import { DirectoryService } from '../../users/directory/directory.service';
import type { UserQuery } from '../../users/directory/user-query.dto';
import type { User } from '../../users/user.entity';

const BATCH = 1000;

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
    return spreadsheetFile('accounts', format, this.batchesOf(ids));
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
