import { Injectable } from '@nestjs/common';
import { Brand } from '../platform/brand/brand';
import type { Transaction } from '../platform/database/transaction';
import { Events } from '../platform/events/events';
import { newId } from '../platform/ids';
import type { Letter } from '../platform/mail/letter';
import { Mailer } from '../platform/mail/mailer';
import { DAY } from '../platform/time';
import { User } from '../users/user.entity';

export type Recipient = Pick<User, 'id' | 'email' | 'emailVerified' | 'locale'>;

export interface Telling {
  readonly user: Recipient;
  /** What clients branch on. */
  readonly code: string;
  readonly letter: Letter;
  /** How long its first paragraph also stands in `urgent`, unless it is read sooner. */
  readonly urgentFor?: number;
  /** For MailAttempted. */
  readonly reference?: string;
}

/** For further channels. */
export class Told {
  constructor(readonly tellings: readonly Telling[]) {}
}

export function confirmedAddress({ email, emailVerified }: Recipient): string | null {
  return emailVerified ? email : null;
}

/** The one way to tell members something: in their inbox, and by mail where they have a confirmed address. */
@Injectable()
export class Notifications {
  constructor(
    private readonly mailer: Mailer,
    private readonly brand: Brand,
    private readonly events: Events,
  ) {}

  /** With the caller's write, in a few statements however many are told. */
  async tell(tx: Transaction, tellings: readonly Telling[]): Promise<void> {
    if (tellings.length === 0) return;
    const rows = tellings.map(({ user, code, letter: unsigned, urgentFor }) => {
      const letter = { ...unsigned, params: { ...this.brand.params, ...unsigned.params } };
      const id = newId();
      const news = urgentFor && {
        code,
        message: letter.paragraphs[0],
        params: letter.params,
        until: Date.now() + urgentFor,
        notificationId: id,
      };
      return { id, userId: user.id, code, letter, news };
    });
    await tx.query(
      `WITH told AS (SELECT * FROM json_to_recordset($1) AS r (id text, "userId" text, code text, letter json, news json)),
            urgent AS (UPDATE users SET news = told.news FROM told WHERE users.id = "userId" AND told.news IS NOT NULL)
       INSERT INTO notifications (id, user_id, code, letter, created_at) SELECT id, "userId", code, letter, $2 FROM told`,
      [JSON.stringify(rows), new Date()],
    );
    await this.mailer.post(
      tx,
      tellings.flatMap(({ user, letter, reference }) => {
        const to = confirmedAddress(user);
        return to ? { to, userId: user.id, locale: user.locale, letter, reference } : [];
      }),
    );
    await this.events.publish(tx, new Told(tellings));
  }

  async tellAdmins(tx: Transaction, code: string, letter: Letter): Promise<void> {
    const admins = await tx.findBy(User, { role: 'admin', status: 'active' });
    await this.tell(
      tx,
      admins.map((user) => ({ user, code, letter, urgentFor: 7 * DAY })),
    );
  }
}
