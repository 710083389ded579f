import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { FlagField, IntegerField, TextField } from '../../http/input/fields';
import { FeedQuery } from '../../http/lists/feed';
import { NULLABLE, ViewId, ViewText, ViewTime } from '../../http/openapi/view';
import type { RequestLog } from './request-log.entity';

const FILTER = { max: 200, optional: true };

export class RequestLogQuery extends FeedQuery {
  @IntegerField({ min: 100, max: 599, optional: true }) status?: number;
  @FlagField({ optional: true, description: 'Whether the status is 400 or more.' }) failed?: boolean;
  @TextField(FILTER) userId?: string;
  @TextField(FILTER) method?: string;
  @TextField({ ...FILTER, description: 'A pattern, such as `/accounts/:id`.' }) route?: string;
  @TextField(FILTER) platform?: string;
  @TextField(FILTER) version?: string;
}

@ApiSchema({ name: 'RequestLog' })
export class RequestLogView {
  @ViewText() requestId!: string;
  @ViewText() method!: string;
  @ViewText({ nullable: true, description: 'Null if no route matched.', example: '/accounts/:id' }) route!:
    string | null;
  @ApiProperty({ type: 'integer' }) status!: number;
  @ViewText({ nullable: true, description: "The reply's first `errors[].code`." }) errorCode!: string | null;
  @ApiProperty({ type: 'integer' }) durationMs!: number;
  @ViewText({ nullable: true, description: 'The account, key or client. Null for an anonymous call.' })
  consumer!: string | null;
  @ViewId(NULLABLE) userId!: string | null;
  @ViewText(NULLABLE) platform!: string | null;
  @ViewText(NULLABLE) version!: string | null;
  @ViewTime() createdAt!: string;
}

export function viewRequestLog(log: RequestLog): RequestLogView {
  return {
    requestId: log.requestId,
    method: log.method,
    route: log.route,
    status: log.status,
    errorCode: log.errorCode,
    durationMs: log.durationMs,
    consumer: log.consumer,
    userId: log.userId,
    platform: log.platform,
    version: log.version,
    createdAt: log.createdAt.toISOString(),
  };
}
