import { Settings } from '../../platform/config/settings';
import { checkBackups } from './check-backups';
import { checkDatabase } from './check-database';
import { checkMail } from './check-mail';
import { checkProxy } from './check-proxy';
import { checkPublicUrl } from './check-public-url';
import { checkRedis } from './check-redis';
import { checkStorage } from './check-storage';
import { checkContent, checkWechat } from './check-wechat';
import type { Finding } from './finding';

/** All at once, by their subjects. */
export function runChecks(settings: Settings, mailTo?: string): Record<string, Promise<Finding>> {
  const database = checkDatabase(settings);
  return {
    Database: database,
    Storage: checkStorage(settings),
    Mail: checkMail(settings, mailTo),
    Redis: checkRedis(settings),
    WeChat: checkWechat(settings),
    Content: Promise.resolve(checkContent(settings)),
    // After the first, which may have to start the embedded database.
    Backups: database.then(() => checkBackups(settings)),
    PUBLIC_URL: checkPublicUrl(settings),
    Proxy: checkProxy(settings),
  };
}
