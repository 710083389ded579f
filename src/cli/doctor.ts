import { styleText } from 'node:util';
import { checkDatabase } from '../operations/doctor/check-database';
import { checkMail } from '../operations/doctor/check-mail';
import { checkProxy } from '../operations/doctor/check-proxy';
import { checkPublicUrl } from '../operations/doctor/check-public-url';
import { checkRedis } from '../operations/doctor/check-redis';
import { checkStorage } from '../operations/doctor/check-storage';
import { checkWechat } from '../operations/doctor/check-wechat';
import type { Finding } from '../operations/doctor/finding';
import { OperatorError } from '../platform/errors/operator-error';
import { oneLine } from './one-line';
import { ownSettings } from './own-settings';

const COLOURS = { ok: 'green', warn: 'yellow', FAIL: 'red' } as const;

export async function doctor({ mailTo }: { mailTo?: string }): Promise<void> {
  const settings = ownSettings();
  const checks: Record<string, Promise<Finding>> = {
    Database: checkDatabase(settings),
    Storage: checkStorage(settings),
    Mail: checkMail(settings, mailTo),
    Redis: checkRedis(settings),
    WeChat: checkWechat(settings),
    PUBLIC_URL: checkPublicUrl(settings),
    Proxy: checkProxy(settings),
  };
  const failed = [];
  for (const [subject, check] of Object.entries(checks)) {
    const { level, found, fix } = await check;
    const label = process.stdout.isTTY ? styleText(COLOURS[level], level.padEnd(5)) : level.padEnd(5);
    // Another server's words could hold a terminal's escape codes.
    console.log(`${label} ${subject.padEnd(11)} ${oneLine(found)}`);
    if (fix) console.log(`${' '.repeat(18)}Fix: ${fix}`);
    if (level === 'FAIL') failed.push(subject);
  }
  if (failed.length > 0) throw new OperatorError(`\nFailed: ${failed.join(', ')}.`);
}
