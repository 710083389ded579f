import { OperatorError } from '../../platform/errors/operator-error';
import { type Entry, readArchive } from './archive';
import { MANIFEST, type Manifest, readManifest, type TableListing } from './manifest';
import { rowsIn } from './tables';

/** No key that passes can lead out of the storage folder. */
const FILE = /^files\/(\w+\/[\w-][\w.-]*)$/;

/** What to do with each part of a backup. */
export interface BackupVisitor {
  rows?(table: TableListing, bytes: Buffer): Promise<void>;
  jobs?(bytes: Buffer): Promise<void>;
  file?(key: string, bytes: Buffer): Promise<void>;
}

export interface BackupContents {
  readonly manifest: Manifest;
  /** Those that the archive holds. */
  readonly files: number;
}

/** Reads a backup to its end. With an empty visitor, that only checks it. */
export async function readBackup(
  path: string,
  visitor: BackupVisitor,
  onProgress: (done: number, total: number) => void,
  keys?: string,
): Promise<BackupContents> {
  let manifest: Manifest | undefined;
  let files = 0;
  const rows = new Map<TableListing, number>();

  const visit = ({ tables }: Manifest, { name, bytes }: Entry): Promise<void> | undefined => {
    const table = tables.find((listed) => name.startsWith(`tables/${listed.name}/`));
    if (table) {
      rows.set(table, (rows.get(table) ?? 0) + rowsIn(bytes));
      return visitor.rows?.(table, bytes);
    }
    if (name.startsWith('jobs/')) return visitor.jobs?.(bytes);
    const key = FILE.exec(name)?.[1];
    if (!key) throw new OperatorError(`This backup holds ${JSON.stringify(name)}, which is no part of one.`);
    files++;
    return visitor.file?.(key, bytes);
  };

  for await (const entry of readArchive(path, onProgress, keys)) {
    if (manifest) await visit(manifest, entry);
    else manifest = readManifest(entry);
  }
  if (!manifest) throw new OperatorError(`${path} is empty.`);
  for (const table of manifest.tables) {
    const found = rows.get(table) ?? 0;
    if (found !== table.rows) {
      throw new OperatorError(
        `This backup has ${found} rows of ${table.name}, but its ${MANIFEST} lists ${table.rows}.`,
      );
    }
  }
  return { manifest, files };
}
