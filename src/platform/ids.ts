import { randomBytes } from 'node:crypto';

export const ID_PATTERN = /^[\w-]{9}$/;

export function newId(): string {
  return randomBytes(7).toString('base64url').slice(0, 9);
}

/** 256 random bits: too many to guess, so a fast hash is enough to store it. */
export function newToken(): string {
  return randomBytes(32).toString('base64url');
}
