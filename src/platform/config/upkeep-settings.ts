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

const schedule: Parser<string> = (value) => {
  const name = value.toLowerCase().replace('@', '');
  const fields = (Object.hasOwn(NAMED_SCHEDULES, name) ? NAMED_SCHEDULES[name]! : value).split(/\s+/);
  const isValid = (field: string, index: number): boolean =>
    field.split(',').every((part) => {
      const [least, most] = CRON_RANGES[index]!;
      const [whole, step, from = least, to] = /^(?:\*(?:\/(\d+))?|(\d+)(?:-(\d+))?)$/.exec(part) ?? [];
      return (
        whole &&
        Number(step) !== 0 &&
        Number(from) >= least &&
        Number(to ?? from) <= most &&
        Number(to ?? Infinity) > Number(from)
      );
    });
  if (fields.length !== CRON_RANGES.length || !fields.every(isValid))
    throw new Error('must be daily, weekly, hourly, or five cron fields such as "17 3 * * *"');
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
        listOf(matching(/^age1[02-9ac-hj-np-z]{58}$/, 'public keys from age-keygen, which start with age1')),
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
