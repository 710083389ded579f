import { Injectable } from '@nestjs/common';
import { DataSource, In } from 'typeorm';
import { type Feed, fetchFeed } from '../../http/lists/feed';
import { type Caller, visibleTo } from '../../platform/access/actor';
import { Failure } from '../../platform/errors/failure';
import { missing } from '../../platform/errors/faults';
import { Events } from '../../platform/events/events';
import { Sweeper } from '../../platform/jobs/sweeper';
import { DAY } from '../../platform/time';
import { AccountData } from '../../users/account-data';
import { AccountErased } from '../../users/user-events';
import { RequestLogWriter } from './request-log-writer';
import { type RequestLogQuery, type RequestLogView, viewRequestLog } from './request-log.dto';
import { RequestLog } from './request-log.entity';

const KEPT_FOR = 30 * DAY;
const MOST_KEPT = 1_000_000;

export const noSuchRequestLog = missing('RequestLog');

@Injectable()
export class RequestLogsService {
  constructor(
    private readonly database: DataSource,
    private readonly writer: RequestLogWriter,
    sweeper: Sweeper,
    accountData: AccountData,
    events: Events,
  ) {
    events.on(AccountErased, (tx, { ids }) => tx.delete(RequestLog, { userId: In([...ids]) }));
    sweeper.expire(RequestLog, 'createdAt', KEPT_FOR);
    sweeper.add(() =>
      database.query(
        'DELETE FROM request_logs WHERE position <= (SELECT max(position) FROM request_logs) - $1',
        [MOST_KEPT],
      ),
    );
    accountData.register({
      tables: ['request_logs'],
      export: async (tx, { id }) => ({
        requestLogs: (await tx.find(RequestLog, { where: { userId: id }, order: { position: 'DESC' } })).map(
          viewRequestLog,
        ),
      }),
      merge: async (tx, kept, folded) => {
        await tx.update(RequestLog, { userId: folded.id }, { userId: kept.id });
        return [];
      },
    });
  }

  async list(caller: Caller, query: RequestLogQuery): Promise<Feed<RequestLogView>> {
    await this.writer.flush();
    const rows = this.database.createQueryBuilder(RequestLog, 'l').where(visibleTo(caller));
    for (const field of ['status', 'userId', 'route', 'platform', 'version'] as const) {
      if (query[field]) rows.andWhere({ [field]: query[field] });
    }
    if (query.method) rows.andWhere({ method: query.method.toUpperCase() });
    if (query.failed !== undefined) rows.andWhere(query.failed ? 'l.status >= 400' : 'l.status < 400');
    return (await fetchFeed(rows, query)).map(viewRequestLog);
  }

  async show(caller: Caller, requestId: string): Promise<RequestLogView> {
    await this.writer.flush();
    const log = await this.database.manager.findOneBy(RequestLog, { requestId, ...visibleTo(caller) });
    if (!log) throw new Failure(noSuchRequestLog);
    return viewRequestLog(log);
  }
}
