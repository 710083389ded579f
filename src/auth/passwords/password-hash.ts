import { hash, verify } from '@node-rs/argon2';
import { type Fault, failIfAny } from '../../platform/errors/failure';
import { passwordFaults, type PasswordOwner } from './password-policy';

/** Argon2id, the library's default, at OWASP's recommended cost. */
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

export function newPasswordFaults(password: string, owner: PasswordOwner, field = 'password'): Fault[] {
  return passwordFaults(password, owner).map((fault) => ({ ...fault, resource: 'User', field }));
}

/** Holds a new password to the policy, and hashes it. `field` names it in any fault. */
export async function hashNewPassword(
  password: string,
  owner: PasswordOwner,
  field?: string,
): Promise<string> {
  failIfAny(newPasswordFaults(password, owner, field));
  return hash(password.normalize('NFKC'), COST);
}

/** Takes as long with no hash as with one, so that timing does not tell which logins exist. */
export async function verifyPassword(stored: string | null | undefined, password: string): Promise<boolean> {
  if (stored) return verify(stored, password.normalize('NFKC'));
  await hash(password.normalize('NFKC'), COST);
  return false;
}
