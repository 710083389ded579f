import { stat } from 'node:fs/promises';
import { OperatorError } from '../../platform/errors/operator-error';
import { type Entry, readArchive } from './archive';
import { type Manifest, readManifest, type TableListing } from './manifest';

/** What to do with each part of a backup. */
export interface BackupVisitor {
  rows?(table: TableListing, bytes: Buffer): Promise<void>;
  jobs?(bytes: Buffer): Promise<void>;
  file?(key: string, bytes: Buffer): Promise<void>;
}

/** Reads a backup to its end. With an empty visitor, that only checks it. */
export async function readBackup(
  path: string,
  visitor: BackupVisitor,
  onProgress: (done: number, total: number) => void,
): Promise<Manifest> {
  // A file that cannot be read is reported as it is opened.
  const total = await stat(path).then(
    ({ size }) => size,
    () => 0,
  );
  let manifest: Manifest | undefined;
  for await (const entry of readArchive(path, (done) => done < total && onProgress(done, total))) {
    if (manifest) await visit(visitor, manifest, entry);
    else manifest = readManifest(entry);
  }
  if (!manifest) throw new OperatorError(`${path} is empty.`);
  onProgress(total, total);
  return manifest;
}

function visit(
  visitor: BackupVisitor,
  { tables }: Manifest,
  { name, bytes }: Entry,
): Promise<void> | undefined {
  const table = tables.find((listed) => name.startsWith(`tables/${listed.name}/`));
  if (table) return visitor.rows?.(table, bytes);
  if (name.startsWith('jobs/')) return visitor.jobs?.(bytes);
  // No key that passes can lead out of the storage folder.
  const key = /^files\/(\w+\/[\w-][\w.-]*)$/.exec(name)?.[1];
  if (key) return visitor.file?.(key, bytes);
  throw new OperatorError(`This backup holds ${JSON.stringify(name)}, which is no part of one.`);
}
