import { Redis } from 'ioredis';
import type { Settings } from '../../platform/config/settings';
import { errorMessage } from '../../platform/errors/operator-error';
import { SECOND } from '../../platform/time';
import { fail, type Finding, ok } from './finding';

export async function checkRedis({ redisUrl }: Settings): Promise<Finding> {
  if (!redisUrl) return ok('Not used. Only several replicas need it.');
  const timeouts = { connectTimeout: 5 * SECOND, commandTimeout: 5 * SECOND };
  const redis = new Redis(redisUrl, { ...timeouts, lazyConnect: true, retryStrategy: () => null });
  // A failed command only says that the connection closed.
  let reason: unknown;
  redis.on('error', (error) => (reason ??= error));
  try {
    await redis.connect();
    await redis.eval('return 1', 0);
    return ok(`${new URL(redisUrl).host} answers.`);
  } catch (error) {
    return fail(
      errorMessage(reason ?? error),
      'Check REDIS_URL, and that Redis runs. Until then each copy throttles alone.',
    );
  } finally {
    redis.disconnect();
  }
}
