import { styleText } from 'node:util';
import { runChecks } from '../operations/doctor/run-checks';
import { OperatorError } from '../platform/errors/operator-error';
import { oneLine } from './one-line';
import { ownSettings } from './own-settings';

const COLOURS = { ok: 'green', warn: 'yellow', FAIL: 'red' } as const;

export async function doctor({ mailTo }: { mailTo?: string }): Promise<void> {
  const settings = ownSettings();
  const checks = runChecks(settings, mailTo);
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
