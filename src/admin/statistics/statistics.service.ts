import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { LONDON } from '../../platform/time';
import type { StatisticsView } from './statistics.view';

const dayOf = (time: string): string => `(${time} AT TIME ZONE '${LONDON}')::date`;
const SINCE = `((${dayOf('now()')} - 29)::timestamp AT TIME ZONE '${LONDON}')`;

// One read-only statement across the features' tables, so that its figures agree with each other.
const QUERY = `
  WITH activity AS (
    SELECT user_id, ${dayOf('created_at')} AS day FROM request_logs WHERE user_id IS NOT NULL AND created_at >= ${SINCE}
    UNION SELECT subject_id, ${dayOf('created_at')} FROM audit_events WHERE action = 'sign-in.succeeded' AND created_at >= ${SINCE}
  ),
  active AS (SELECT activity.* FROM activity JOIN users ON users.id = user_id),
  failed AS (SELECT ${dayOf('created_at')} AS day FROM requests WHERE delivery_state IN ('failed', 'retrying') AND created_at >= ${SINCE}),
  sign_ups AS (SELECT ${dayOf('created_at')} AS day, count(*) FROM users WHERE created_at >= ${SINCE} GROUP BY 1),
  days AS (SELECT ${dayOf('now()')} - ago AS day FROM generate_series(0, 29) ago)
  SELECT count(*)::int AS accounts,
    (SELECT count(DISTINCT user_id)::int FROM active) AS "activeMembers",
    count(*) FILTER (WHERE membership_tier IS NOT NULL AND coalesce(membership_expires_at > now(), true))::int AS "paidMembers",
    count(*) FILTER (WHERE ucl_expires_at > now())::int AS "uclVerified",
    (SELECT count(*)::int FROM requests WHERE type = 'upgrade' AND status = 'pending' AND expires_at > now()) AS "pendingUpgrades",
    (SELECT count(*)::int FROM failed) AS "failedMails",
    (SELECT json_agg(json_build_object(
       'date', days.day,
       'signUps', coalesce((SELECT count FROM sign_ups WHERE day = days.day), 0),
       'activeMembers', (SELECT count(*) FROM active WHERE day = days.day),
       'failedMails', (SELECT count(*) FROM failed WHERE day = days.day)) ORDER BY days.day) FROM days) AS days
  FROM users`;

@Injectable()
export class StatisticsService {
  constructor(private readonly database: DataSource) {}

  async read(): Promise<StatisticsView> {
    const [statistics] = await this.database.query<[StatisticsView]>(QUERY);
    return statistics;
  }
}
