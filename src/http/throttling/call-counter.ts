import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import type { ThrottlerStorage } from '@nestjs/throttler';
import { LRUCache } from 'lru-cache';
import { Settings } from '../../platform/config/settings';
import { errorMessage } from '../../platform/errors/operator-error';
import { LOG, type Log } from '../../platform/logging/log';
import { MINUTE, SECOND } from '../../platform/time';
import { type Count, openRedisCounts, type RedisCounts } from './redis-counts';

type Tally = Pick<Count, 'totalHits' | 'timeToExpire'>;

/** Counts calls in fixed windows: in Redis when there is one and it answers, else in this copy's memory. */
@Injectable()
export class CallCounter implements ThrottlerStorage, OnModuleInit, OnApplicationShutdown {
  // The library's own memory store keeps a timer for every call, which slows a busy consumer badly.
  private readonly windows = new LRUCache<string, { hits: number; endsAt: number }>({ max: 100_000 });
  private shared?: RedisCounts;
  private warnedAt = 0;

  constructor(
    private readonly settings: Settings,
    @Inject(LOG) private readonly log: Log,
  ) {}

  async onModuleInit(): Promise<void> {
    if (!this.settings.redisUrl) return;
    this.shared = await openRedisCounts(this.settings.redisUrl, {
      enableOfflineQueue: false,
      commandTimeout: 250,
    });
    this.shared.redis.on('error', (err) =>
      this.log.warn({ err }, 'Redis is unreachable; throttling counts in memory'),
    );
    await this.shared.redis.connect().catch(() => undefined);
  }

  onApplicationShutdown(): void {
    this.shared?.redis.disconnect();
  }

  async increment(key: string, windowLength: number, limit: number): Promise<Count> {
    const shared = this.shared && (await this.countInRedis(key, windowLength));
    const { totalHits, timeToExpire } = shared ?? this.countLocally(key, windowLength);
    return { totalHits, timeToExpire, isBlocked: totalHits > limit, timeToBlockExpire: timeToExpire };
  }

  /** Whether Redis takes a count now. */
  async isShared(): Promise<boolean> {
    return (await this.countInRedis('probe', SECOND)) !== undefined;
  }

  private async countInRedis(key: string, windowLength: number): Promise<Tally | undefined> {
    try {
      return await this.shared?.count(key, windowLength);
    } catch (error) {
      // A Redis that is full, frozen or read-only keeps its connection, so nothing else would tell.
      if (Date.now() - this.warnedAt >= MINUTE) {
        this.warnedAt = Date.now();
        // Not the error itself, which holds the command and its key.
        this.log.warn({ reason: errorMessage(error) }, 'Redis does not count; throttling counts in memory');
      }
      return undefined;
    }
  }

  private countLocally(key: string, windowLength: number): Tally {
    const now = Date.now();
    let window = this.windows.get(key);
    if (!window || window.endsAt <= now) {
      window = { hits: 0, endsAt: now + windowLength };
      this.windows.set(key, window);
    }
    return { totalHits: ++window.hits, timeToExpire: Math.ceil((window.endsAt - now) / SECOND) };
  }
}
