import { hasTable } from '../platform/database/schema';
import type { Transaction } from '../platform/database/transaction';

export const AVATAR_SIZES = [512, 192, 64] as const;

/** One for each size, in their order. */
export function avatarKeys(avatarId: string): string[] {
  return AVATAR_SIZES.map((size) => `avatars/${avatarId}-${size}.webp`);
}

export function uploadKey(id: string): string {
  return `uploads/${id}`;
}

/** What a backup must hold. It may be taken before an upgrade, so this must work on every released schema. */
export async function filesInUse(tx: Transaction): Promise<string[]> {
  if (!(await hasTable(tx, 'uploads'))) return [];
  const idsOf = async (sql: string): Promise<string[]> =>
    (await tx.query<{ id: string }[]>(sql)).map(({ id }) => id);
  const avatars = await idsOf('SELECT avatar_id AS id FROM users WHERE avatar_id IS NOT NULL');
  const uploads = await idsOf('SELECT id FROM uploads WHERE received AND expires_at > now()');
  return [...avatars.flatMap(avatarKeys), ...uploads.map(uploadKey)];
}
