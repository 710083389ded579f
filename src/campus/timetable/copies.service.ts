import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { DataSource, MoreThan } from 'typeorm';
import { Settings } from '../../platform/config/settings';
import type { Transaction } from '../../platform/database/transaction';
import { LOG, type Log } from '../../platform/logging/log';
import { Keyring } from '../../platform/secrets/keyring';
import { fromNow, SECOND } from '../../platform/time';
import { fetchCalendar } from '../../upstream/ucl/feed/fetch-calendar';
import { readOffThread } from '../../upstream/ucl/feed/read-off-thread';
import type { Lesson } from '../../upstream/ucl/lesson';
import { SourceProblem } from '../../upstream/ucl/source-problem';
import { UclApiClient } from '../../upstream/ucl/ucl-api.client';
import { type Source, Timetable, TimetableEvent } from './timetable.entity';

/** Longer than any fetch, so a claim this old is a dead server's. */
const LONGEST_FETCH = 20 * SECOND;
const FETCHES_AT_ONCE = 8;
const MOST_WAITING = 100;

/** Fetches timetables and stores their copies. Not as jobs, where an outage at UCL would hold up the mail. */
@Injectable()
export class CopiesService {
  private readonly fetching = pLimit(FETCHES_AT_ONCE);
  private readonly underWay = new Map<string, Promise<void>>();

  constructor(
    private readonly database: DataSource,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly uclApi: UclApiClient,
    @Inject(LOG) private readonly log: Log,
  ) {}

  async fetch(source: Source, secret: string): Promise<Lesson[]> {
    if (source === 'ucl-api') return this.uclApi.timetableOf(secret);
    return readOffThread(await fetchCalendar(secret, this.settings.timetableFeedOrigins));
  }

  async store(tx: Transaction, id: string, lessons: Lesson[]): Promise<void> {
    const now = new Date();
    const fetched = { fetchedAt: now, attemptedAt: now, problem: null, isFetching: false };
    const { affected } = await tx.update(Timetable, { id }, fetched);
    // The source was replaced or removed during the fetch.
    if (!affected) return;
    await tx.delete(TimetableEvent, { timetableId: id });
    await tx.query(
      `INSERT INTO timetable_events (timetable_id, id, starts_at, ends_at, event)
       SELECT $1, e->>'id', (e->>'startsAt')::timestamptz, (e->>'endsAt')::timestamptz, e FROM json_array_elements($2) e`,
      [id, JSON.stringify(lessons)],
    );
  }

  /**
   * One fetch, however many callers and replicas ask. `attemptedAt` is what the caller saw: the first to move it on
   * does the work. It never rejects: the outcome is in the row.
   */
  refresh(id: string, attemptedAt: Date | null): Promise<void> {
    let work = this.underWay.get(id);
    if (!work && this.fetching.pendingCount < MOST_WAITING) {
      work = this.fetching(() => this.claimAndFetch(id, attemptedAt))
        .catch((err: unknown) => this.log.warn({ err }, 'A timetable could not be refreshed'))
        .finally(() => this.underWay.delete(id));
      this.underWay.set(id, work);
    }
    return work ?? Promise.resolve();
  }

  /** Waits for a fetch that this or another replica is making. */
  async settled(id: string): Promise<void> {
    await this.underWay.get(id);
    while (
      await this.database.manager.existsBy(Timetable, {
        id,
        isFetching: true,
        attemptedAt: MoreThan(fromNow(-LONGEST_FETCH)),
      })
    )
      await sleep(200);
  }

  private async claimAndFetch(id: string, attemptedAt: Date | null): Promise<void> {
    const [[claimed]] = await this.database.query<[Pick<Timetable, 'source' | 'secret'>[]]>(
      'UPDATE timetables SET attempted_at = $3, is_fetching = true WHERE id = $1 AND attempted_at IS NOT DISTINCT FROM $2 RETURNING source, secret',
      [id, attemptedAt, new Date()],
    );
    if (!claimed) return;
    try {
      const lessons = await this.fetch(
        claimed.source,
        this.keyring.decrypt('timetable source', claimed.secret),
      );
      await this.database.transaction((tx) => this.store(tx, id, lessons));
    } catch (error) {
      // A link that was a calendar and now gives a page is UCL under maintenance, so the copy is kept.
      const problem = error instanceof SourceProblem && error.reason === 'revoked' ? 'revoked' : 'outage';
      await this.database.manager.update(Timetable, { id }, { problem, isFetching: false });
      throw error;
    }
  }
}
