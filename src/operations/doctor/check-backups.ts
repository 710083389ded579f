import { Readable } from 'node:stream';
import { Settings } from '../../platform/config/settings';
import { hasDatabase, withDatabase } from '../../platform/database/open-database';
import { rootMessage } from '../../platform/errors/operator-error';
import { encrypted } from '../backup/encryption';
import { backupPlace } from '../backup/store-backup';
import { checkDisk, roundTrip } from './check-storage';
import { fail, type Finding, ok, warn } from './finding';

export async function checkBackups(settings: Settings): Promise<Finding> {
  const { schedule, recipients, bucket, folder } = settings.backups;
  if (!schedule)
    return warn(
      'The server makes no backups by itself.',
      'Set BACKUP_SCHEDULE=daily, with BACKUP_DIR or BACKUP_S3_BUCKET, and BACKUP_RECIPIENT.',
    );
  const { place, storage } = backupPlace(settings);
  try {
    await encrypted(Readable.from([]), recipients);
    await (bucket ? roundTrip(storage) : checkDisk(folder));
  } catch (error) {
    return fail(
      `A backup cannot be stored in ${place}: ${rootMessage(error)}`,
      'Check the BACKUP_ settings.',
    );
  }
  const last = await lastFinished(settings);
  if (last?.error)
    return fail(
      `The last backup failed: ${last.error}`,
      "Mend that, and start one from the console's System page.",
    );
  const found = `They go to ${place}. ${last ? `The last was at ${last.at.toISOString()}.` : 'None has been made yet.'}`;
  if (!bucket && folder.startsWith(`${settings.dataDir}/`))
    return warn(
      found,
      'They would be lost with the data folder. Set BACKUP_DIR to another disk, or BACKUP_S3_BUCKET.',
    );
  return recipients.length > 0
    ? ok(found)
    : warn(found, 'They are not encrypted. Set BACKUP_RECIPIENT to a public key from age-keygen.');
}

/** A database that cannot be read has a finding of its own. */
async function lastFinished(settings: Settings): Promise<{ at: Date; error: string | null } | undefined> {
  if (!hasDatabase(settings)) return undefined;
  const rows = await withDatabase(settings, 'join', (database) =>
    database.query<{ at: Date; error: string | null }[]>(
      "SELECT created_at AS at, error FROM backups WHERE state <> 'running' ORDER BY 1 DESC LIMIT 1",
    ),
  ).catch(() => []);
  return rows[0];
}
