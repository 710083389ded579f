import { columnsOf, runPrepared } from '../../platform/database/driver';
import { lockNames, type Transaction } from '../../platform/database/transaction';
import { newId } from '../../platform/ids';
import { Identity, IdentityUnion, type Outsider } from './identity.entity';

export interface Holders {
  readonly identity: Identity | null;
  readonly unionOwner: string | undefined;
}

/** One entry for each outsider, in their order. */
export async function findIdentities(
  tx: Transaction,
  outsiders: readonly Outsider[],
): Promise<(Identity | null)[]> {
  const rows = await runPrepared<Identity>(
    tx,
    `SELECT ${columnsOf(tx.dataSource, Identity, 'i')}
     FROM unnest($1::text[], $2::text[], $3::text[]) WITH ORDINALITY AS asked (provider, app_id, subject)
     LEFT JOIN identities i USING (provider, app_id, subject) ORDER BY ordinality`,
    (['provider', 'appId', 'subject'] as const).map((field) => outsiders.map((outsider) => outsider[field])),
  );
  return rows.map((row) => (row.id ? row : null));
}

/** Parallel first sign-ins queue here, and all but the first find the account made. */
export async function lockHolders(tx: Transaction, outsider: Outsider): Promise<Holders> {
  const { provider, appId, subject, unionId } = outsider;
  await lockNames(tx, `identity:${provider}:${appId}:${subject}`, ...(unionId ? [`union:${unionId}`] : []));
  const union = unionId ? await tx.findOneBy(IdentityUnion, { unionId }) : null;
  return { identity: (await findIdentities(tx, [outsider]))[0] ?? null, unionOwner: union?.userId };
}

export async function attach(
  tx: Transaction,
  userId: string,
  outsider: Outsider,
  { identity, unionOwner }: Holders,
): Promise<Identity> {
  const { unionId } = outsider;
  if (unionId && !unionOwner) await tx.insert(IdentityUnion, { unionId, userId });
  if (identity) {
    // A mini-program that moves to another Open Platform account gets new unionids.
    if (unionId && identity.unionId !== unionId) await tx.update(Identity, { id: identity.id }, { unionId });
    return identity;
  }
  const added = { ...outsider, id: newId(), userId, createdAt: new Date() };
  await tx.insert(Identity, added);
  return added;
}
