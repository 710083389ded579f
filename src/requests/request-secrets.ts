import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { newToken } from '../platform/ids';
import { Keyring } from '../platform/secrets/keyring';
import { MINUTE } from '../platform/time';

export const CODE_LIFETIME = 15 * MINUTE;
export const CODE_TRIES = 5;

export interface Secret {
  readonly value: string;
  readonly digest: string;
}

/** The tokens of links, and the codes that members type. Only their keyed hashes are stored. */
@Injectable()
export class RequestSecrets {
  constructor(private readonly keyring: Keyring) {}

  newToken(requestId: string): Secret {
    return this.secret(requestId, newToken());
  }

  newCode(requestId: string): Secret {
    return this.secret(requestId, String(randomInt(1_000_000)).padStart(6, '0'));
  }

  matches(requestId: string, digest: string | null, given: string): boolean {
    return this.secret(requestId, given).digest === digest;
  }

  private secret(requestId: string, value: string): Secret {
    return { value, digest: this.keyring.digest('request secret', `${requestId} ${value}`) };
  }
}
