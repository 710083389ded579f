import { isFromLaterRelease, MIGRATION_NAMES, OWN_TABLES } from '../../platform/database/schema';
import { OperatorError } from '../../platform/errors/operator-error';
import type { Entry } from './archive';

/** Rises only if older releases would misread an archive. Every earlier format must stay restorable. */
export const FORMAT = 1;
export const PRODUCT = 'uclcssa-api';
export const MANIFEST = 'manifest.json';

export interface TableListing {
  readonly name: string;
  readonly columns: string[];
  readonly rows: number;
  /** The last number that each serial column gave out, which may be above any that is left. */
  readonly serials: Record<string, string>;
}

/** An archive's first entry. docs/backup.md describes the rest. */
export interface Manifest {
  readonly product: typeof PRODUCT;
  readonly format: number;
  readonly release: string;
  readonly createdAt: string;
  /** The schema's version. */
  readonly migrations: string[];
  /** Tells whether an APP_SECRET is the right one. The secret itself is never in an archive. */
  readonly secretCheck: string;
  readonly tables: TableListing[];
  /** How many the database named. The archive holds fewer if storage had lost some. */
  readonly files: number;
}

export function readManifest({ name, bytes }: Entry): Manifest {
  const manifest = name === MANIFEST ? parse(bytes) : null;
  if (manifest?.product !== PRODUCT) {
    throw new OperatorError(`This is not a backup of ${PRODUCT}, or it was unpacked and packed again.`);
  }
  const { format, release, migrations } = manifest;
  if (
    isWord(release) &&
    (format > FORMAT || (isListOf(migrations, isWord) && isFromLaterRelease(migrations)))
  ) {
    throw new OperatorError(`This backup is from a later release (${release}). Upgrade, then restore it.`);
  }
  if (!isWellFormed(manifest))
    throw new OperatorError(`This backup's ${MANIFEST} is not one that ${PRODUCT} wrote.`);
  return manifest;
}

export function accountsIn({ tables }: Manifest): number {
  return tables.find(({ name }) => name === 'users')?.rows ?? 0;
}

function parse(bytes: Buffer): Manifest | null {
  try {
    return JSON.parse(bytes.toString()) as Manifest | null;
  } catch {
    return null;
  }
}

function isWellFormed({
  format,
  release,
  createdAt,
  migrations,
  secretCheck,
  tables,
  files,
}: Manifest): boolean {
  return (
    format === FORMAT &&
    [release, createdAt, secretCheck].every(isWord) &&
    isCount(files) &&
    isListOf(migrations, (name, index) => name === MIGRATION_NAMES[index]) &&
    isListOf(tables, isListing)
  );
}

function isListing(table: TableListing | null): boolean {
  const { name = '', columns = [], rows, serials } = table ?? {};
  return (
    OWN_TABLES.includes(name) &&
    isListOf(columns, isWord) &&
    isCount(rows) &&
    typeof serials === 'object' &&
    serials !== null
  );
}

function isListOf<T>(list: T[], isItem: (item: T, index: number) => boolean): boolean {
  return Array.isArray(list) && list.length > 0 && list.every(isItem);
}

/** Safe to print. */
function isWord(value: unknown): boolean {
  return typeof value === 'string' && /^[\w.:+-]+$/.test(value);
}

function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
