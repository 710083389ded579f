import { hash, verify } from '@node-rs/argon2';
import pLimit from 'p-limit';
import { Failure, type Fault, failIfAny } from '../../platform/errors/failure';
import { overloaded } from '../../platform/errors/faults';
import { passwordFaults, type PasswordOwner } from './password-policy';

/** Argon2id, the library's default, at OWASP's recommended cost. */
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

/** A few seconds' work. */
const MOST_WAITING = 500;

// Node's pool of threads also writes logs and compresses replies, so one is left free for that.
const hashing = pLimit(Math.max(1, (Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1));

export function areHashesWaiting(): boolean {
  return hashing.pendingCount > 0;
}

function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (hashing.pendingCount >= MOST_WAITING) throw new Failure(overloaded);
  return hashing(work);
}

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
  return inTurn(() => hash(password.normalize('NFKC'), COST));
}

/** Takes as long with no hash as with one, so that timing does not tell which logins exist. */
export async function verifyPassword(stored: string | null | undefined, password: string): Promise<boolean> {
  if (stored) return inTurn(() => verify(stored, password.normalize('NFKC')));
  await inTurn(() => hash(password.normalize('NFKC'), COST));
  return false;
}
