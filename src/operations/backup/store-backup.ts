import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, openAsBlob } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Settings } from '../../platform/config/settings';
import { withDatabase } from '../../platform/database/open-database';
import { DiskStorage } from '../../platform/storage/disk-storage';
import { openStorage } from '../../platform/storage/open-storage';
import { S3Storage } from '../../platform/storage/s3-storage';
import { Storage } from '../../platform/storage/storage';
import { HOUR } from '../../platform/time';
import { backUp } from './back-up';
import { throwawayKey } from './encryption';
import { readBackup } from './read-backup';

export function backupPlace({ backups: { bucket, folder } }: Settings): { place: string; storage: Storage } {
  return bucket
    ? { place: bucket.url, storage: new S3Storage(bucket, HOUR) }
    : { place: folder, storage: new DiskStorage(folder) };
}

/** Makes a backup, reads it as a restore would, stores it, and reads back what was stored. Returns its size. */
export async function storeBackup(settings: Settings, name: string): Promise<number> {
  const { storage } = backupPlace(settings);
  // One name, so that a draft that a crash leaves is replaced by the next.
  const draft = join(settings.dataDir, 'backup.part');
  await mkdir(settings.dataDir, { recursive: true, mode: 0o700 });
  try {
    const lostFiles = await writeDraft(settings, draft);
    const file = await openAsBlob(draft);
    await storage.put(name, file);
    if ((await checksumOf(await storage.open(name))) !== (await checksumOf(createReadStream(draft)))) {
      await storage.delete(name);
      throw new Error('It did not read back the same.');
    }
    if (lostFiles.length > 0)
      throw new Error(
        `It can be restored, but lacks files that storage does not have (${lostFiles.length}, such as ${lostFiles[0]}).`,
      );
    return file.size;
  } finally {
    await rm(draft, { force: true });
  }
}

async function writeDraft(settings: Settings, draft: string): Promise<string[]> {
  const { recipients } = settings.backups;
  const key = recipients.length > 0 ? await throwawayKey() : undefined;
  const quietly = (): void => undefined;
  const output = createWriteStream(draft, { mode: 0o600 });
  // Nothing else listens yet, and an error that nobody hears would end the server.
  await once(output, 'open');
  // Connections of its own, whose end releases its snapshot and its hold on the files.
  const { lostFiles } = await withDatabase(settings, 'join', (database) =>
    backUp(database, openStorage(settings), output, quietly, recipients.concat(key?.recipient ?? [])),
  ).finally(() => output.destroy());
  await readBackup(draft, {}, quietly, key?.identity);
  return lostFiles;
}

async function checksumOf(chunks: AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}
