import type { Visitor } from '../../platform/access/actor';
import { Keyring } from '../../platform/secrets/keyring';

/** A try at signing in, by the keys that its failure would be counted under. */
export interface Attempt {
  readonly visitor: Visitor;
  readonly userId: string | null;
  readonly startedAt: number;
  readonly client: string;
  /** The client wherever it is, if it has an id that nobody else can know. Otherwise the same as `client`. */
  readonly device: string;
  readonly network: string;
  /** An account has a ceiling for each secret, so that guesses at its password close no other way in. */
  readonly password: string | null;
  readonly code: string | null;
}

export type Guessable = 'password' | 'code';

export function ceilingKey(secret: Guessable, account: string): string {
  return `${secret === 'password' ? 'account' : 'code'}:${account}`;
}

export function clientKeys(
  keyring: Keyring,
  { network, applicationId, browser, userAgent }: Visitor,
): Pick<Attempt, 'client' | 'device'> {
  const id = browser ?? applicationId;
  const client = `client:${keyring.digest('lockout', `${network} ${id ?? userAgent ?? ''}`)}`;
  return { client, device: id ? `device:${keyring.digest('lockout', id)}` : client };
}
