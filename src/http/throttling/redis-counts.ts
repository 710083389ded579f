import { isIP } from 'node:net';
import type { ThrottlerStorage } from '@nestjs/throttler';
import type { Redis, RedisOptions } from 'ioredis';
import { SECOND } from '../../platform/time';

export type Count = Awaited<ReturnType<ThrottlerStorage['increment']>>;

export interface RedisCounts {
  /** Not yet connected. */
  readonly redis: Redis;
  count(key: string, windowLength: number): Promise<Count>;
}

/** The server and the doctor count in the same way, so that the doctor meets whatever the server would. */
export async function openRedisCounts(redisUrl: string, options: RedisOptions): Promise<RedisCounts> {
  const { Redis } = await import('ioredis');
  const { ThrottlerStorageRedisService } = await import('@nest-lab/throttler-storage-redis');
  const { href, protocol, hostname } = new URL(redisUrl);
  // The library sends no server name, and hosts that put many databases behind one address need it.
  const isNamed = protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, ''));
  const redis = new Redis(href, {
    lazyConnect: true,
    connectTimeout: 5 * SECOND,
    ...(isNamed && { tls: { servername: hostname } }),
    ...options,
  });
  const storage = new ThrottlerStorageRedisService(redis);
  return {
    redis,
    // With no limit of its own, Redis only counts: a refused consumer waits for its window, not a new one.
    count: (key, windowLength) => storage.increment(key, windowLength, Number.MAX_SAFE_INTEGER, 1, 'calls'),
  };
}
