import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { LRUCache } from 'lru-cache';
import { newId } from '../../platform/ids';
import { SECOND } from '../../platform/time';
import type { Session } from './session.entity';

interface Claims {
  readonly sid: string;
  readonly exp: number;
}

@Injectable()
export class SessionTokens {
  // A signature stays true, so it may be remembered. A session's state never is.
  private readonly verified = new LRUCache<string, Claims>({ max: 20_000 });

  constructor(private readonly jwt: JwtService) {}

  sign({ id, userId, expiresAt }: Session): string {
    return this.jwt.sign({
      sub: userId,
      sid: id,
      jti: newId(),
      exp: Math.floor(expiresAt.getTime() / SECOND),
    });
  }

  /** The id of the session that a genuine, unexpired token names. */
  sessionIdOf(token: string): string | null {
    const claims = this.verified.get(token) ?? this.verify(token);
    return claims && claims.exp * SECOND > Date.now() ? claims.sid : null;
  }

  expiryOf(token: string): Date {
    return new Date(this.jwt.decode<Claims>(token).exp * SECOND);
  }

  private verify(token: string): Claims | null {
    try {
      const { sid, exp } = this.jwt.verify<Claims>(token);
      this.verified.set(token, { sid, exp });
      return { sid, exp };
    } catch {
      return null;
    }
  }
}
