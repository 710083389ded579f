import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import type { FastifyRequest } from 'fastify';
import { Strategy } from 'passport-custom';
import { invalidToken, suspended, unauthenticated } from '../../http/access-faults';
import { Failure } from '../../platform/errors/failure';
import type { Member } from '../../users/member';
import { SessionLookup } from '../sessions/session-lookup';

const AUTHORIZATION = /^(?:bearer|token|jwt|session) +(\S+)$/i;

export function tokenOf(authorization = ''): string | undefined {
  return AUTHORIZATION.exec(authorization)?.[1];
}

@Injectable()
export class BearerStrategy extends PassportStrategy(Strategy, 'bearer') {
  constructor(private readonly sessions: SessionLookup) {
    super();
  }

  async validate({ headers, exchange }: FastifyRequest): Promise<Member> {
    const token = tokenOf(headers.authorization);
    if (!token) throw new Failure(unauthenticated);
    const credential = await this.sessions.find(token);
    if (!credential) throw new Failure(invalidToken);
    if (credential.user.status === 'suspended') throw new Failure(suspended);
    return { ...credential, visitor: exchange.visitor };
  }
}
