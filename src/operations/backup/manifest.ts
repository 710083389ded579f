import { isFromLaterRelease, OWN_TABLES } from '../../platform/database/schema';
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
}

export function readManifest({ name, bytes }: Entry): Manifest {
  const manifest = name === MANIFEST ? parse(bytes) : null;
  if (manifest?.product !== PRODUCT) throw new OperatorError(`This is not a backup of ${PRODUCT}.`);
  if (manifest.format > FORMAT || isFromLaterRelease(manifest.migrations ?? [])) {
    throw new OperatorError(
      `This backup is from a later release (${manifest.release}). Upgrade, then restore it.`,
    );
  }
  const isWhole =
    manifest.migrations?.length > 0 && manifest.tables?.every((table) => OWN_TABLES.includes(table.name));
  if (!isWhole) throw new OperatorError(`This backup's ${MANIFEST} is not one that ${PRODUCT} wrote.`);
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
