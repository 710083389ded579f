import { openRedisCounts } from '../../http/throttling/redis-counts';
import type { Settings } from '../../platform/config/settings';
import { certificateFix } from '../../platform/errors/certificate-fix';
import { errorMessage } from '../../platform/errors/operator-error';
import { SECOND } from '../../platform/time';
import { fail, type Finding, ok } from './finding';

/** By the word that Redis begins its refusal with. */
const FIXES: Readonly<Record<string, string>> = {
  OOM: 'Redis is full. Raise maxmemory, or set maxmemory-policy to volatile-ttl.',
  READONLY: 'REDIS_URL names a replica. Name the primary.',
  MISCONF: 'Redis cannot save to its disk. Free some space, or turn saving off: no count needs to last.',
  NOPERM: 'Let the user in REDIS_URL run scripts, and read and write keys.',
};

export async function checkRedis({ redisUrl }: Settings): Promise<Finding> {
  if (!redisUrl) return ok('Not used. Only several replicas need it.');
  const counts = await openRedisCounts(redisUrl, { commandTimeout: 5 * SECOND, retryStrategy: () => null });
  // A failed command only says that the connection closed.
  let reason: unknown;
  counts.redis.on('error', (error) => (reason ??= error));
  try {
    await counts.redis.connect();
    await counts.count('doctor', SECOND);
    return ok(`${new URL(redisUrl).host} answers, and counts.`);
  } catch (error) {
    const found = errorMessage(reason ?? error);
    const fix =
      FIXES[found.split(' ')[0]!] ??
      certificateFix(reason) ??
      'Check REDIS_URL, and that Redis runs. TLS needs rediss://.';
    return fail(found, `${fix} Until then each copy throttles alone.`);
  } finally {
    counts.redis.disconnect();
  }
}
