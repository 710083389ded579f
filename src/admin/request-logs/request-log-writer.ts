import { type BeforeApplicationShutdown, Inject, Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type FinishedRequest, FinishedRequests } from '../../http/request/finished-requests';
import { LOG, type Log } from '../../platform/logging/log';
import { SECOND } from '../../platform/time';

/** Past this, entries are dropped: the log must never be what brings the server down. */
const MOST_WAITING = 20_000;
/** A small batch is written, and its memory freed, before the collector would have to move it. */
const BATCH = 300;

/** Writes the request log in batches, off the request path. A crash loses at most its last second. */
@Injectable()
export class RequestLogWriter implements BeforeApplicationShutdown {
  private waiting: FinishedRequest[] = [];
  private dropped = 0;
  private timer?: NodeJS.Timeout;
  private writing = Promise.resolve();

  constructor(
    private readonly database: DataSource,
    @Inject(LOG) private readonly log: Log,
    finished: FinishedRequests,
  ) {
    finished.listen((request) => {
      if (this.waiting.length < MOST_WAITING) this.waiting.push(request);
      else this.dropped++;
      if (this.waiting.length === BATCH) void this.flush();
      this.timer ??= setTimeout(() => void this.flush(), SECOND).unref();
    });
  }

  /** Resolves once all that this copy has served is written. It never rejects. */
  flush(): Promise<void> {
    return (this.writing = this.writing.then(() => this.write()));
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.flush();
  }

  private async write(): Promise<void> {
    const [batch, { dropped }] = [this.waiting, this];
    clearTimeout(this.timer);
    [this.waiting, this.dropped, this.timer] = [[], 0, undefined];
    if (dropped > 0) this.log.warn({ dropped }, 'The request log could not keep up');
    if (batch.length === 0) return;
    await this.database
      .query(
        `INSERT INTO request_logs (request_id, method, route, status, error_code, duration_ms, consumer, user_id, platform, version, created_at)
         SELECT "requestId", method, route, status, "errorCode", "durationMs", consumer, "userId", platform, version, to_timestamp("finishedAt" / 1000)
         FROM json_to_recordset($1) AS r ("requestId" text, method text, route text, status smallint, "errorCode" text, "durationMs" integer,
                                          consumer text, "userId" text, platform text, version text, "finishedAt" float8)
          -- A call that deleted its own account must not bring its log back.
          WHERE "userId" IS NULL OR EXISTS (SELECT FROM users WHERE id = "userId")`,
        [JSON.stringify(batch)],
      )
      .catch((err: unknown) =>
        this.log.warn({ err, dropped: batch.length }, 'The request log could not be written'),
      );
  }
}
