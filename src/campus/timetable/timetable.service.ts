import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Outcome } from '../../http/reply/outcome';
import { Settings } from '../../platform/config/settings';
import { batchedLookup } from '../../platform/database/batching';
import { Failure } from '../../platform/errors/failure';
import { LONDON, MINUTE, SECOND } from '../../platform/time';
import type { Lesson } from '../../upstream/ucl/lesson';
import type { Member } from '../../users/member';
import { isUclVerified } from '../../users/user.entity';
import { CopiesService } from './copies.service';
import { noSource, REVOKED, uclDown, verificationRequired } from './timetable-faults';
import type { DateRange } from './timetable.dto';
import type { Timetable } from './timetable.entity';

const RETRY_AFTER = MINUTE;

type Copy = Pick<Timetable, 'id' | 'source' | 'problem' | 'fetchedAt' | 'attemptedAt'> & {
  lessons: Lesson[] | null;
};

// A key is "user,from,to". The feed is chosen, unless it is revoked and UCL API is not.
// An event counts if any of it falls in the days.
const READ = `
  SELECT key, t.id, t.source, t.problem, t.fetched_at AS "fetchedAt", t.attempted_at AS "attemptedAt",
    (SELECT json_agg(e.event ORDER BY e.starts_at, e.id) FROM timetable_events e
     WHERE e.timetable_id = t.id AND e.ends_at >= days.begins AND e.starts_at < days.ends
       AND (e.ends_at > days.begins OR e.starts_at = days.begins)) AS lessons
  FROM unnest($1::text[]) AS key,
    LATERAL (SELECT coalesce(nullif(split_part(key, ',', 2), '')::date, (now() AT TIME ZONE '${LONDON}')::date) AS day) AS first,
    LATERAL (SELECT coalesce(nullif(split_part(key, ',', 3), '')::date, first.day + 6) AS day) AS last,
    -- OFFSET 0 has the bounds worked out once, not for each event.
    LATERAL (SELECT first.day::timestamp AT TIME ZONE '${LONDON}' AS begins,
                    (last.day + 1)::timestamp AT TIME ZONE '${LONDON}' AS ends OFFSET 0) AS days,
    LATERAL (SELECT * FROM timetables WHERE user_id = split_part(key, ',', 1)
             ORDER BY problem IS NOT DISTINCT FROM 'revoked', source LIMIT 1) AS t`;

/** Answers from the stored copy. Only a student who has none yet waits for UCL. */
@Injectable()
export class TimetableService {
  private readonly load: (key: string) => Promise<Copy | undefined>;

  constructor(
    database: DataSource,
    private readonly settings: Settings,
    private readonly copies: CopiesService,
  ) {
    this.load = batchedLookup(database, READ);
  }

  async read({ user }: Member, range: DateRange): Promise<Outcome<Lesson[]>> {
    if (!isUclVerified(user)) throw new Failure(verificationRequired);
    let copy = await this.copyOf(user.id, range);
    if (this.isStale(copy) && ageOf(copy.attemptedAt) > Math.min(RETRY_AFTER, this.maxAge))
      void this.copies.refresh(copy.id, copy.attemptedAt);
    if (!copy.fetchedAt) {
      await this.copies.settled(copy.id);
      copy = await this.copyOf(user.id, range);
    }
    if (copy.problem === 'revoked') throw new Failure(REVOKED[copy.source]);
    if (!copy.fetchedAt) throw new Failure(uclDown);
    return new Outcome(copy.lessons ?? [], {
      meta: { fetchedAt: copy.fetchedAt.toISOString(), stale: this.isStale(copy) },
    });
  }

  private get maxAge(): number {
    return this.settings.timetableMaxAge * SECOND;
  }

  private isStale({ fetchedAt }: Copy): boolean {
    return ageOf(fetchedAt) > this.maxAge;
  }

  private async copyOf(userId: string, { from, to }: DateRange): Promise<Copy> {
    const copy = await this.load([userId, from, to].join());
    if (!copy) throw new Failure(noSource);
    return copy;
  }
}

function ageOf(time: Date | null): number {
  return time ? Date.now() - time.getTime() : Infinity;
}
