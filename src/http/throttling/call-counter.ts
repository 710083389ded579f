import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import type { ThrottlerStorage } from '@nestjs/throttler';
import type { Redis } from 'ioredis';
import { LRUCache } from 'lru-cache';
import { Settings } from '../../platform/config/settings';
import { LOG, type Log } from '../../platform/logging/log';
import { SECOND } from '../../platform/time';

type Count = Awaited<ReturnType<ThrottlerStorage['increment']>>;
type Tally = Pick<Count, 'totalHits' | 'timeToExpire'>;

/** Counts calls in fixed windows: in Redis when there is one and it answers, else in this copy's memory. */
@Injectable()
export class CallCounter implements ThrottlerStorage, OnModuleInit, OnApplicationShutdown {
  // The library's own memory store keeps a timer for every call, which slows a busy consumer badly.
  private readonly windows = new LRUCache<string, { hits: number; endsAt: number }>({ max: 100_000 });
  private redis?: Redis;
  private shared?: ThrottlerStorage;

  constructor(
    private readonly settings: Settings,
    @Inject(LOG) private readonly log: Log,
  ) {}

  async onModuleInit(): Promise<void> {
    if (!this.settings.redisUrl) return;
    const { Redis } = await import('ioredis');
    const { ThrottlerStorageRedisService } = await import('@nest-lab/throttler-storage-redis');
    this.redis = new Redis(this.settings.redisUrl, {
      lazyConnect: true,
      enableOfflineQueue: false,
      commandTimeout: 250,
      connectTimeout: SECOND,
    });
    this.redis.on('error', (err) =>
      this.log.warn({ err }, 'Redis is unreachable; throttling counts in memory'),
    );
    this.shared = new ThrottlerStorageRedisService(this.redis);
    await this.redis.connect().catch(() => undefined);
  }

  onApplicationShutdown(): void {
    this.redis?.disconnect();
  }

  async increment(key: string, windowLength: number, limit: number): Promise<Count> {
    // With no limit of its own, Redis only counts: a refused consumer waits for its window, not a new one.
    const shared =
      this.shared &&
      (await this.shared
        .increment(key, windowLength, Number.MAX_SAFE_INTEGER, 1, 'calls')
        .catch(() => undefined));
    const { totalHits, timeToExpire } = shared ?? this.countLocally(key, windowLength);
    return { totalHits, timeToExpire, isBlocked: totalHits > limit, timeToBlockExpire: timeToExpire };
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
