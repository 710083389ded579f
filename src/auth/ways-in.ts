import type { Transaction } from '../platform/database/transaction';
import { User } from '../users/user.entity';
import { Identity } from './identities/identity.entity';
import { Passkey } from './passkeys/passkey.entity';

/** An identity or a passkey: a way in that does not depend on the account's address. */
export async function hasOwnWayIn(tx: Transaction, userId: string): Promise<boolean> {
  return (await tx.existsBy(Identity, { userId })) || tx.existsBy(Passkey, { userId });
}

export function hasPasswordSignIn({ passwordHash, email, username }: User): boolean {
  return Boolean(passwordHash && (email ?? username));
}

/** What must remain when a member removes an identity or a passkey. */
export async function hasWayIn(tx: Transaction, user: User): Promise<boolean> {
  return hasPasswordSignIn(user) || hasOwnWayIn(tx, user.id);
}
