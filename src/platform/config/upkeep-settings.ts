import { join } from 'node:path';
import { folder, integer, listOf, matching } from './parsers';
import { type Bucket, readBucket } from './service-settings';
import { type Parser, SettingReader } from './setting-reader';

export interface BackupSettings {
  /** A crontab's five fields, in UTC. */
  readonly schedule?: string;
  readonly folder: string;
  readonly bucket?: Bucket;
  readonly keep: number;
  /** Public `age` keys. */
  readonly recipients: string[];
}

/** In days. What is not set is kept for ever. */
export type Retention = Readonly<
  Record<'auditEvents' | 'auditAddresses' | 'doorEntries' | 'unclaimed', number | undefined>
>;

const NAMED_SCHEDULES: Readonly<Record<string, string>> = {
  hourly: '17 * * * *',
  daily: '17 3 * * *',
  weekly: '17 3 * * 1',
};
const CRON_RANGES = [
  [0, 59],
  [0, 23],
  [1, 31],
  [1, 12],
  [0, 7],
] as const;

const LONGEST_MONTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** The values that a cron field names, or null if it is not one. */
function cronValues(field: string, [least, most]: readonly [number, number]): number[] | null {
  const values: number[] = [];
  for (const part of field.split(',')) {
    const [whole, step = 1, first, last] = /^(?:\*(?:\/(\d+))?|(\d+)(?:-(\d+))?)$/.exec(part) ?? [];
    const [from, to] = [Number(first ?? least), Number(last ?? first ?? most)];
    if (!whole || Number(step) === 0 || from < least || to > most || (last && to <= from)) return null;
    for (let value = from; value <= to; value += Number(step)) values.push(value);
  }
  return values;
}

const schedule: Parser<string> = (value) => {
  const name = value.toLowerCase().replace('@', '');
  const fields = (Object.hasOwn(NAMED_SCHEDULES, name) ? NAMED_SCHEDULES[name]! : value).split(/\s+/);
  const values = CRON_RANGES.map((range, index) => cronValues(fields[index] ?? '', range));
  const [, , days, months, weekdays] = values;
  if (fields.length !== CRON_RANGES.length || values.includes(null))
    throw new Error('must be daily, weekly, hourly, or five cron fields such as "17 3 * * *"');
  // With days of the week as well, either is enough.
  const hasWeekdays = new Set(weekdays!.map((day) => day % 7)).size < 7;
  if (!hasWeekdays && months!.every((month) => Math.min(...days!) > LONGEST_MONTHS[month - 1]!))
    throw new Error('names a day that never comes');
  return fields.join(' ');
};

export function readBackups(env: SettingReader, dataDir: string): BackupSettings {
  if (env.isSet('BACKUP_DIR') && env.isSet('BACKUP_S3_BUCKET'))
    env.reject('BACKUP_DIR', 'cannot be set with BACKUP_S3_BUCKET');
  return {
    schedule: env.read('BACKUP_SCHEDULE', schedule),
    folder: env.read('BACKUP_DIR', folder) ?? join(dataDir, 'backups'),
    bucket: readBucket(env, 'BACKUP_'),
    keep: env.read('BACKUP_KEEP', integer(1, 10_000)) ?? 14,
    recipients:
      env.read(
        'BACKUP_RECIPIENT',
        listOf(
          matching(
            /^age1[02-9ac-hj-np-z]{58}$/,
            'public keys from age-keygen: 62 characters that start with age1',
          ),
        ),
      ) ?? [],
  };
}

export function readRetention(env: SettingReader): Retention {
  const days = (name: string): number | undefined => env.read(name, integer(1, 36_500));
  return {
    auditEvents: days('KEEP_AUDIT_EVENTS_DAYS'),
    auditAddresses: days('KEEP_AUDIT_ADDRESSES_DAYS'),
    doorEntries: days('KEEP_DOOR_ENTRIES_DAYS'),
    unclaimed: days('KEEP_UNCLAIMED_DAYS'),
  };
}
