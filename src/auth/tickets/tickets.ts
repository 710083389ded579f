import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { MoreThan, Repository } from 'typeorm';
import { Events } from '../../platform/events/events';
import { Sweeper } from '../../platform/jobs/sweeper';
import { Keyring } from '../../platform/secrets/keyring';
import { fromNow } from '../../platform/time';
import { AccountData, nothingMoves } from '../../users/account-data';
import { SignInsVoided } from '../in-flight/in-flight';
import { Ticket } from './ticket.entity';

export interface TicketBook<T> {
  put(key: string, content: T): Promise<void>;
  peek(key: string): Promise<T | null>;
  /** Gives the content to exactly one caller, however many ask at once. */
  take(key: string): Promise<T | null>;
}

/** 32 letters and digits, which is all that WeChat allows in a `scene` or a `state`. */
export function newTicketKey(): string {
  return randomBytes(16).toString('hex');
}

/** Short-lived notes that carry a sign-in from one request to the next, on any copy of the server. */
@Injectable()
export class Tickets {
  constructor(
    @InjectRepository(Ticket) private readonly tickets: Repository<Ticket>,
    private readonly keyring: Keyring,
    events: Events,
    sweeper: Sweeper,
    accountData: AccountData,
  ) {
    sweeper.expire(Ticket, 'expiresAt');
    events.on(SignInsVoided, (tx, { userId }) => tx.delete(Ticket, { userId }));
    accountData.register({ tables: ['tickets'], merge: nothingMoves });
  }

  /** A ticket whose content has a `userId` is voided with that account's other sign-ins. */
  book<T extends object>(kind: string, lifetime: number): TicketBook<T> {
    const digestOf = (key: string): string => this.keyring.digest('ticket', `${kind} ${key}`);
    const peek = async (key: string): Promise<T | null> => {
      const ticket = await this.tickets.findOneBy({ digest: digestOf(key), expiresAt: MoreThan(new Date()) });
      return ticket && (JSON.parse(this.keyring.decrypt('ticket content', ticket.content)) as T);
    };
    return {
      peek,
      put: async (key, content) => {
        const { userId = null } = content as { userId?: string };
        const sealed = this.keyring.encrypt('ticket content', JSON.stringify(content));
        await this.tickets.upsert(
          { digest: digestOf(key), userId, content: sealed, expiresAt: fromNow(lifetime) },
          ['digest'],
        );
      },
      take: async (key) => {
        const content = await peek(key);
        return content && (await this.tickets.delete({ digest: digestOf(key) })).affected ? content : null;
      },
    };
  }
}
